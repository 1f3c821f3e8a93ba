"""trap14 lab: hands labs out and grades them."""

import argparse
import os
import random
from pathlib import Path

from trap14 import cleanup, console, outputs, paths
from trap14.course import class_list, marking, roster
from trap14.errors import Failure
from trap14.flags import Parser, whole_number
from trap14.lab import (gradescope, handout, inputs, manifest, marks, own_numbers, page, project,
                        project_handout, submission, whole_class)
from trap14.typeset.blocks import one_line

USAGE = "ACTION [ARGUMENT...] [FLAG...]"
DESCRIPTION = """\
  list                      the labs and their points
  handout LAB DIR           write a student's tree into a new folder
  page LAB FILE             write a policy lab as one web page, in which a student
                            works with nothing installed
  secret FILE               write a new secret for a course
  questions LAB ROSTER DIR  write personal problems for each student, and
                            the key; it needs --secret-file
  grade LAB SUBMISSION      score a folder, or a zip or tar archive
  grade-all LAB DOWNLOAD CSV
                            score a class: a folder of submissions, or the download
                            of Canvas, Moodle or Classroom 50 as it comes
  gradescope LAB ZIP        write an autograder archive for Gradescope
  submit LAB DIR ZIP        pack a student's work (make submit does this)
  trace KIND SEED           print a trace of the kind that lab 8 is scored on

LAB is a number, or `project`; project.2 is the project's second milestone."""

CORES = os.cpu_count() or 1


def main(arguments: list[str]) -> int:
    parser = Parser("lab", USAGE, DESCRIPTION)
    parser.add_argument("--course", metavar="LABS", default="", help="handout, page: the other "
                        "labs that you assign, as 1,3,4 or all; their answers are withheld too")
    parser.add_argument("--json", action="store_true",
                        help="grade: print Gradescope's results.json")
    parser.add_argument("--seed", type=whole_number(0, 10**9), default=random.randrange(10**6),
                        help="grade, grade-all: repeat the inputs of an earlier grading; "
                        f"page: the first of its {page.SEEDS} seeds")
    parser.add_argument("--classroom", action="store_true", help="for the retired GitHub "
                        "Classroom. handout: add its workflow; grade: print the result for it")
    parser.add_argument("--secret-file", metavar="FILE", type=Path, help="questions, handout, "
                        "page: the course's secret; grade-all: put each student's key beside their "
                        "answers")
    parser.add_argument("--student", metavar="ID", type=one_line,
                        help="handout, page: add this student's sheet; it needs --secret-file")
    marking.add_flags(parser)
    flags = parser.read(arguments)
    name, *given = flags.words or [""]
    if name not in ACTIONS:
        parser.error(f"name an action: {', '.join(ACTIONS)}")
    action, wanted = ACTIONS[name]
    if len(given) != len(wanted.split()):
        parser.error(f"the form is: trap14 lab {name} {wanted}".rstrip())
    action(flags, *given)
    return 0


def _list(_flags: argparse.Namespace, *_given: str) -> None:
    for lab in project.all_labs():
        code = sum(check.points for check in lab.checks if check.automatic)
        files = ", ".join(lab.files) or f"{lab.own_folder}/"
        print(f"{lab.number:2}  {lab.title:42} {code} of 100 points for {files}")


def _course(flags: argparse.Namespace) -> list[manifest.Lab]:
    return (manifest.all_labs() if flags.course.lower() == "all" else
            [project.find(number) for number in flags.course.replace(",", " ").split()])


def _sheets(lab: manifest.Lab, flags: argparse.Namespace) -> list[own_numbers.Sheet]:
    if bool(flags.student) != bool(flags.secret_file):
        raise Failure("a handout for one student needs both --student and --secret-file")
    return own_numbers.make(lab, own_numbers.read_secret(flags.secret_file), [
        roster.Student("", class_list.plain_id(flags.student))]) if flags.student else []


def _handout(flags: argparse.Namespace, *given: str) -> None:
    lab, folder = project.find(given[0]), Path(given[1])
    course, sheets = _course(flags), _sheets(lab, flags)
    if lab.own_folder:
        project_handout.write(lab, folder, flags.classroom)
    else:
        handout.write(lab, course, folder, flags.classroom)
    for sheet in sheets:
        own_numbers.add_to_tree(sheet, folder)
    print(f"Lab {lab.number} is in {folder}. A student starts at its README.md.")


def _page(flags: argparse.Namespace, *given: str) -> None:
    lab = project.find(given[0])
    outputs.check({"page": given[1]}, [flags.secret_file, paths.LAB_TEMPLATE])
    text = page.make(lab, _course(flags), _sheets(lab, flags), flags.seed)
    with cleanup.scratch_folder() as scratch:
        (scratch / "page").write_text(text, "utf-8")
        outputs.deliver(scratch / "page", given[1])
    print(f"Lab {lab.number} is in {given[1]}. It checks with the seeds {flags.seed} to "
          f"{flags.seed + page.SEEDS - 1}, so grade with another.")


def _secret(_flags: argparse.Namespace, *given: str) -> None:
    own_numbers.write_secret(Path(given[0]))
    print(f"The secret is in {given[0]}. Keep it private, and keep it until the course is marked.")


def _questions(flags: argparse.Namespace, *given: str) -> None:
    lab, folder = project.find(given[0]), Path(given[2])
    if not flags.secret_file:
        raise Failure("questions needs --secret-file FILE. For a new one: trap14 lab secret FILE")
    secret = own_numbers.read_secret(flags.secret_file)
    students = roster.read(given[1], flags.encoding).students
    own_numbers.write_for_class(lab, secret, students, folder)
    print(f"{len(students)} sheets are in {folder / 'students'}. Their key is key.md and key.csv, "
          f"in {folder}.")


def _existing(name: str) -> Path:
    if not os.path.exists(name):
        raise Failure(f"there is no folder or archive '{name}'")
    return Path(name)


def _grade(flags: argparse.Namespace, *given: str) -> None:
    lab, path = project.find(given[0]), _existing(given[1])
    with project.kit_for(lab) as clean:
        result = project.grader_for(lab)(lab, submission.read(lab, path), clean, flags.seed, CORES)
    if flags.json:
        console.print_json(marks.as_gradescope(result))
    else:
        print(marks.as_classroom(result) if flags.classroom else marks.as_text(result))


def _grade_all(flags: argparse.Namespace, *given: str) -> None:
    lab, source = project.find(given[0]), _existing(given[1])
    outputs.check({"grade-all": given[2]}, [])
    whole_class.grade_all(lab, source, Path(given[2]), flags, CORES)


def _gradescope(_flags: argparse.Namespace, *given: str) -> None:
    lab = project.find(given[0])
    outputs.check({"gradescope": given[1]}, [])
    with cleanup.scratch_folder() as scratch:
        gradescope.pack(lab, scratch / "archive")
        outputs.deliver(scratch / "archive", given[1])
    points = sum(check.points for check in lab.checks if check.automatic)
    print(f"Upload {given[1]} to Gradescope, and give the autograder {points} points.")


def _submit(_flags: argparse.Namespace, *given: str) -> None:
    lab, folder = project.find(given[0]), _existing(given[1])
    with cleanup.scratch_folder() as scratch:
        names = submission.pack(lab, folder, scratch / "archive")
        outputs.deliver(scratch / "archive", given[2])
    print(f"Hand in {given[2]}. It holds: {', '.join(names)}")


def _trace(_flags: argparse.Namespace, *given: str) -> None:
    kind, seed = given
    if kind not in inputs.KINDS or not seed.isdecimal():
        raise Failure(f"give a kind ({', '.join(inputs.KINDS)}) and a whole number as the seed")
    frames, pages = inputs.contest_trace(kind, int(seed))
    print(f"# {kind}, seed {seed}: run it with frames={frames}", *pages, sep="\n")


ACTIONS = {
    "list": (_list, ""),
    "handout": (_handout, "LAB DIR"),
    "page": (_page, "LAB FILE"),
    "secret": (_secret, "FILE"),
    "questions": (_questions, "LAB ROSTER DIR"),
    "grade": (_grade, "LAB SUBMISSION"),
    "grade-all": (_grade_all, "LAB DOWNLOAD CSV"),
    "gradescope": (_gradescope, "LAB ZIP"),
    "submit": (_submit, "LAB DIR ZIP"),
    "trace": (_trace, "KIND SEED"),
}
