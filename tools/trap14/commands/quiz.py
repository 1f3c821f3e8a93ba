"""trap14 quiz: problems for practice or homework, with their answers."""

import argparse
import os
import re
import shlex
import unicodedata
from itertools import zip_longest
from pathlib import Path
from typing import Optional, Sequence, Union

from trap14 import console, outputs, spreadsheet, words
from trap14.commands import quiz_mark
from trap14.course import class_list, roster
from trap14.course.class_list import Student
from trap14.errors import Failure
from trap14.flags import Parser, whole_number
from trap14.quiz import documents, form, key_file, moodle, qti, settings, sheets
from trap14.quiz.kinds import KINDS
from trap14.quiz.sheets import Sheet
from trap14.typeset import latex, markdown
from trap14.typeset.blocks import Block, Paragraph, one_line

MOST_PROBLEMS = 20000
WRITERS = {"markdown": markdown.document, "latex": latex.document}
EXTENSIONS = {"markdown": "md", "latex": "tex"}
SITES = {"moodle": "Moodle", "qti": "Canvas"}

DESCRIPTION = """\
Writes problems, and then their worked answers. Each states the conventions that
decide it, and the same seed gives the same problems again. To mark the answers,
see trap14 quiz mark --help.

kinds (default: faults; all is one of each):
{kinds}

where the kind has them:
  policy=A,B  frames=N  pages=N  length=N  loadref=0|1  ties=load|lru"""

EPILOG = """\
examples:
  trap14 quiz --form practice.txt faults aging; trap14 quiz mark practice.txt
  trap14 quiz --no-answers faults aging
  trap14 quiz --seed 7 --count 3 faults policy=fifo,clock frames=4
  trap14 quiz --seed "a secret" --class students.csv --format latex --out quiz1 belady tlb
  trap14 quiz --count 30 --format moodle all >bank.xml
  trap14 quiz --count 30 --format qti all >bank.zip"""


def _read_flags(arguments: list[str]) -> argparse.Namespace:
    kinds = "\n".join(f"  {name:<13}{kind.summary}" for name, kind in KINDS.items())
    parser = Parser("quiz", "[FLAG...] [KIND...] [key=value...]", DESCRIPTION.format(kinds=kinds),
                    lambda: EPILOG)
    add = parser.add_argument
    add("--seed", metavar="TEXT", help="any text (default: a new one, which is printed)")
    add("--count", metavar="N", type=whole_number(1, 1000), default=1,
        help="problems of each kind (1)")
    add("--format", choices=(*WRITERS, *SITES), type=str.lower,
        help="what to write (markdown); qti is for Canvas")
    add("--form", metavar="FILE", help="write the problems into this new file, to answer and mark")
    add("--json", action="store_true", help="print the problems and answers as one JSON object")
    add("--no-answers", action="store_true", help="leave the answers out")
    add("--title", metavar="TEXT", type=one_line, default="Paging", help="the heading (Paging)")
    add("--class", metavar="FILE", dest="class_list", help="give each of these students their own")
    add("--encoding", metavar="NAME", help="that file's code page, such as cp1250 or gbk")
    add("--student", metavar="ID", type=one_line,
        help="one student's sheet: give the id, or else the name, that the class list has")
    add("--out", metavar="FOLDER", help="write the sheets, forms and key in this new folder")
    flags = parser.read(arguments)

    seeds = {*words.values(flags.words, "seed"), *([] if flags.seed is None else [flags.seed])}
    flags.seed, flags.words = min(seeds, default=None), words.without(flags.words, "seed")
    for is_wrong, cause in [
        (flags.program, "a quiz runs no programs"),
        (len(seeds) > 1, "the seed is given twice, with different values"),
        (flags.seed == "", "the seed is empty"),
        ("" in (flags.student, flags.class_list, flags.out, flags.form, flags.title),
         "--student, --class, --out, --form and --title cannot be empty"),
        (flags.class_list and flags.student, "give only one of --class and --student"),
        (flags.encoding and not flags.class_list, "--encoding is that of the --class list"),
        (flags.json and (flags.format or flags.out or flags.no_answers),
         "--json goes with none of --format, --out and --no-answers"),
        (flags.no_answers and flags.format in SITES,
         f"{SITES.get(flags.format)} needs the answers, to mark by"),
        (flags.form and (flags.class_list or flags.out or flags.json or flags.format),
         "--form is for your own practice, and goes with none of --class, --out, --json and "
         "--format. For a class, --out writes the forms"),
        (flags.form and os.path.lexists(flags.form),
         f"{flags.form} exists already, and may hold your answers. Give --form a new file"),
        (flags.format == "qti" and not flags.out and os.isatty(console.STDOUT),
         "--format qti writes a zip file: add >bank.zip, or --out FOLDER"),
        (flags.no_answers and flags.out, "--out already puts the answers in files of their own"),
    ]:
        if is_wrong:
            raise Failure(cause)
    flags.format = flags.format or "markdown"
    if flags.out and os.path.lexists(flags.out) and os.listdir(flags.out):
        raise Failure(f"--out needs a new or empty folder, and {flags.out} is not empty")
    return flags


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["mark"]:
        return quiz_mark.main(arguments[1:])
    flags = _read_flags(arguments)
    outputs.check({"--form": flags.form}, [])
    kinds = settings.read(flags.words)
    listed = roster.read(flags.class_list, flags.encoding) if flags.class_list else roster.Roster()
    students: Sequence[Optional[Student]] = listed.listed
    if not students:
        students = [Student(class_list.plain_id(flags.student)) if flags.student else None]
    total = len(kinds) * flags.count * len(students)
    if total > MOST_PROBLEMS:
        raise Failure(f"that is {total} problems, and the limit is {MOST_PROBLEMS}")

    if flags.format == "latex":
        _warn_of_other_scripts([flags.title, *(str(student) for student in students if student)])

    seed = flags.seed or os.urandom(5).hex()
    # The kinds are named one by one, because a later version's `all` may have more.
    recipe = sheets.Recipe(seed, flags.count, [*(name for name, _ in kinds),
                                               *(word for word in flags.words if "=" in word)])
    made = recipe.make(students)
    if flags.form:
        Path(flags.form).write_bytes(
            form.write(made[0], flags.title, recipe.as_words(students[0])).encode())
        console.say(f"Write your answers in {flags.form}. Then mark them with: "
                    + shlex.join(["trap14", "quiz", "mark", flags.form]))
        return 0
    if flags.json:
        console.print_json({"seed": seed, "sheets": list(map(documents.as_json, made))})
    elif flags.out:
        _save(_files(made, listed.students, seed, flags), Path(flags.out))
        console.say(f"Wrote {len(made)} sheet{'s' * (len(made) > 1)} and the key in {flags.out}.")
    else:
        console.write(console.STDOUT, _whole(made, seed, flags))
    if not flags.seed:
        again = [word for word in arguments if word != "--no-answers"]
        console.say(f"For the answers: {shlex.join(['trap14', 'quiz', '--seed', seed, *again])}"
                    if flags.no_answers else f"--seed {seed} gives these problems again.")
    return 0


def _warn_of_other_scripts(names: Sequence[str]) -> None:
    for name in names:
        if any(letter.isalpha() and "LATIN" not in unicodedata.name(letter, "") for letter in name):
            console.notice(f"pdflatex has no letters for names such as '{name}', and prints their "
                           "codes. Use lualatex, with a font as the file's preamble says")
            return


def _questions(made: Sequence[Sheet], title: str) -> list[Block]:
    return [block for sheet in made for block in documents.questions(sheet, title)]


def _key(made: Sequence[Sheet], seed: str) -> list[Block]:
    return [*(block for sheet in made for block in documents.key(sheet)),
            Paragraph(f"The seed was: {one_line(seed)}")]


def _whole(made: Sequence[Sheet], seed: str, flags: argparse.Namespace) -> bytes:
    if flags.format == "qti":
        return qti.archive(made, flags.title)
    if flags.format == "moodle":
        return moodle.document(made, flags.title).encode()
    return WRITERS[flags.format]([*_questions(made, flags.title),
                                  *([] if flags.no_answers else _key(made, seed))]).encode()


def _files(made: Sequence[Sheet], students: Sequence[roster.Student], seed: str,
           flags: argparse.Namespace) -> dict[str, Union[str, bytes]]:
    # Excel takes a file for UTF-8 only if it has the byte-order mark.
    files: dict[str, Union[str, bytes]] = {
        "key.csv": "\ufeff" + spreadsheet.as_csv(documents.key_rows(made))}
    if flags.format in SITES:
        name = "moodle.xml" if flags.format == "moodle" else "qti.zip"
        return {**files, name: _whole(made, seed, flags)}
    write, extension = WRITERS[flags.format], EXTENSIONS[flags.format]
    files[f"sheets.{extension}"] = write(_questions(made, flags.title))
    files[f"key.{extension}"] = write(_key(made, seed))
    files[key_file.NAME] = key_file.written(key_file.Key(flags.title, [
        key_file.of_sheet(sheet, student) for sheet, student in zip_longest(made, students)]))
    if not flags.class_list:
        return {**files, "form.txt": form.write(made[0], flags.title)}
    for number, sheet in enumerate(made, 1):
        name = f"{number:03}-" + "-".join(re.findall(r"[^\W_]+", str(sheet.student)))[:50]
        files[f"students/{name}.{extension}"] = write(_questions([sheet], flags.title))
        files[f"forms/{name}.txt"] = form.write(sheet, flags.title)
    return files


def _save(files: dict[str, Union[str, bytes]], folder: Path) -> None:
    for name, contents in files.items():
        path = folder / os.fsdecode(name.encode())  # whatever the locale can spell
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
