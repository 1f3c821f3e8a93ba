"""Writes grades: for a student, for Gradescope, and for the retired GitHub Classroom."""

import base64
import json
import textwrap

from trap14.course.marking import printable
from trap14.events import Fields
from trap14.lab.grade import Grade


def as_text(grade: Grade) -> str:
    number = "" if grade.lab.own_folder else f"Lab {grade.lab.number}: "
    lines = [f"{number}{grade.lab.title} (--seed {grade.seed})", "", *grade.problems]
    for score in grade.scores:
        verdict = "ok" if score.points == score.check.points else "part" if score.points else "FAIL"
        lines.append(f"{verdict:4} {score.points:4g}/{score.check.points:<3} {score.check.name}")
        if score.explanation:
            lines.append(textwrap.indent(score.explanation, " " * 14))
    if sum(score.points == 0 for score in grade.scores) > 1 and not grade.problems:
        lines += ["", "One mistake can fail several checks. Fix the first, and grade again."]
    manual = sum(check.points for check in grade.lab.checks if not check.automatic)
    lines += ["", f"Score: {grade.points:g}/{grade.most_points} for the code."
                  + f" Your instructor marks the other {manual}." * bool(manual)]
    return printable("\n".join(lines))


def as_gradescope(grade: Grade) -> Fields:
    return {
        "score": grade.points,
        "output": "\n".join([*grade.problems, f"The inputs came from --seed {grade.seed}."]),
        "output_format": "text",
        "test_output_format": "text",
        "tests": [{"name": score.check.name, "score": score.points, "max_score": score.check.points,
                   "status": "passed" if score.points == score.check.points else "failed",
                   "output": score.explanation, "visibility": "visible"} for score in grade.scores],
        "extra_data": {"lab": grade.lab.number, "seed": grade.seed},
    }


def as_classroom(grade: Grade) -> str:
    """A step's output, as Classroom's reporter takes it."""
    tests = [{"name": score.check.name, "score": score.points, "test_code": "",
              "status": "pass" if score.points == score.check.points else "fail",
              "message": "\n".join([*grade.problems, score.explanation])}
             for score in grade.scores]
    result = {"version": 1, "status": "pass" if grade.points == grade.most_points else "fail",
              "max_score": grade.most_points, "tests": tests}
    return "result=" + base64.b64encode(json.dumps(result).encode()).decode()
