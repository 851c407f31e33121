format: jb-book
root: chapters/intro
parts:
  - caption: The five papers
    numbered: 1
    chapters:
      - file: chapters/primer
      - file: chapters/chopper-folder
      - file: chapters/knife-drive
      - file: chapters/swing-gripper
      - file: chapters/cylinder-drive
      - file: chapters/fan-delivery
  - caption: From motion to parts
    numbered: 1
    chapters:
      - file: chapters/forces
      - file: chapters/gripper-cam
      - file: chapters/tolerances
  - caption: Using the book
    chapters:
      - file: chapters/errata
      - file: chapters/own-machine
      - file: chapters/teachers
  - caption: Reference
    chapters:
      - file: chapters/figures
      - file: chapters/notation
      - file: chapters/glossary
      - file: chapters/references
