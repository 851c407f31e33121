title: Mechanisms of Printing Machines
author: the pressmech project
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", _build, lib, tests, docs, benchmarks]

execute:
  # Inline, so that {eval} puts computed numbers in the prose, and no cache can go stale.
  execute_notebooks: inline
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath, deflist]

bibtex_bibfiles: [chapters/references.bib]

sphinx:
  config:
    # Listed in full to leave out sphinx_thebe, which logs an error on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx_exercise
      - pressmech_kit.page.sphinx
    language: en
    exercise_style: solution_follow_exercise
    bibtex_default_style: unsrt
    nb_eval_name_regex: ".*"
    nb_execution_raise_on_error: true
    nb_render_plugin: pressmech
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    # Without this, a page that has run a widget asks two CDNs for scripts.
    nb_ipywidgets_js: {}
    html_show_copyright: false
    html_context: {default_mode: auto}
    html_theme_options:
      # Without this, the sidebar's button is dead and search shows twice.
      navbar_persistent: []
      home_page_in_toc: true
      use_download_button: true
