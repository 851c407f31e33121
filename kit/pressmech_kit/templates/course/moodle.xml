{% import "macros.html" as common %}
{% import "course/parts.html" as parts %}
<?xml version="1.0" encoding="UTF-8"?>
<quiz>
<question type="category">
<category><text>$course$/top/{{ tr("{title}, seed {seed}", title=tr(key.title), seed=key.seed | string) | replace("/", "//") }}</text></category>
</question>
{% for view in views %}
<question type="cloze">
<name><text>{{ [view.stem, view.name] | select | join(" ") }}</text></name>
<questiontext format="html">
<text>{% filter forceescape %}
<h4>{{ parts.heading(key.title, view.number) }}</h4>
{{ parts.story(view.problem) }}
<p><img src="@@PLUGINFILE@@/scheme.png" alt="{{ parts.alt() }}" style="max-width: 100%"></p>
{% if view.scheme.note %}
<p>{{ view.scheme.note }}</p>
{% endif %}
{{ common.values_table(view.given) }}
{{ parts.hints(view.problem, "h4") }}
<p>{{ tr("Keep at least four significant figures in every step. Type each answer as a number, without its unit.") }}</p>
{% for page in view.pages if page %}
{% set stage = page[0].step.stage %}
{% if stage %}
<h4>{{ tr(stage) }}</h4>
{% endif %}
{% if stage in view.problem.tasks %}
<p>{{ tr("Hand in with this stage:") }} {{ tr(view.problem.tasks[stage]) | typeset }}</p>
{% endif %}
{% for question in page %}
<p>{{ question.number }}. {{ tr(question.step.question) | typeset }} {{ question.gap }} {{ tr(question.step.unit) }}</p>
{% endfor %}
{% endfor %}
{% endfilter %}</text>
<file name="scheme.png" path="/" encoding="base64">{{ view.scheme.png }}</file>
</questiontext>
<generalfeedback format="html">
<text>{% filter forceescape %}
{% for page in view.pages if page %}{{ parts.answers(page) }}{% endfor %}
{% endfilter %}</text>
</generalfeedback>
<penalty>0.3333333</penalty>
<hidden>0</hidden>
</question>
{% endfor %}
</quiz>
