"""How the built book sets a notebook's outputs."""

import base64
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer

from pressmech_kit.page.edition import links
from pressmech_kit.typeset import minus, render

__all__: list[str] = []


class Renderer(NbElementRenderer):  # type: ignore[misc]
    """Gives pictures a caption and files to save, and solutions a box for the answer."""

    def render_image(self, data: MimeData) -> list[nodes.Element]:
        (image,) = super().render_image(data)
        about = data.output_metadata.get("pressmech")
        if not about:
            return [image]
        image["alt"] = about["alt"]
        words = MimeData("text/markdown", links(about["caption"]), line=data.line)
        caption = nodes.caption("", "", *self.render_markdown_inline(words))
        env, name = self.renderer.document.settings.env, about.get("name")
        if name:
            stem = f"{Path(env.docname).name}-{name}"
            files = {"png": base64.b64decode(data.string)}
            files |= {"svg": about["svg"].encode()} if "svg" in about else {}
            folder = Path(env.app.outdir, "_figures")
            folder.mkdir(parents=True, exist_ok=True)
            for ending, content in files.items():
                (folder / f"{stem}.{ending}").write_bytes(content)
            up = "../" * env.docname.count("/")
            path = f"{up}_figures/{stem}"
            caption += _html(render("site/save.html", path=path, endings=files))
        return [nodes.figure("", image, caption, ids=[name] if name else [])]

    def render_markdown(self, data: MimeData) -> list[nodes.Element]:
        about = data.output_metadata.get("pressmech", {})
        if about.get("lab_only"):
            return [nodes.comment()]
        text = MimeData("text/markdown", links(data.string), line=data.line)
        box = [self._answer_box(about, data.line)] if about.get("answers") else []
        return box + super().render_markdown(text)

    def _answer_box(self, about: dict[str, Any], line: int) -> nodes.Element:
        """The template's HTML, with its Markdown texts set as the page's own are."""
        env, texts = self.renderer.document.settings.env, []
        env.metadata[env.docname].setdefault("answer_boxes", []).append(
            about["exercise"]
        )

        def markdown(text: str) -> str:
            texts.append(MimeData("text/markdown", links(text), line=line))
            return "\0"

        first, *rest = render("site/answer.html", markdown=markdown, **about).split(
            "\0"
        )
        box = nodes.container("", _html(first), classes=["answers"])
        for text, html in zip(texts, rest, strict=True):
            box += [
                nodes.inline("", "", *self.render_markdown_inline(text)),
                _html(html),
            ]
        return box

    def render_text_plain_inline(self, data: MimeData) -> list[nodes.Element]:
        """The value of an `{eval}` role, set as prose."""
        text = data.string
        if text[:1] in "'\"" and text[-1:] == text[:1]:
            text = text[1:-1]
        return [nodes.inline("", minus(text))]


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")
