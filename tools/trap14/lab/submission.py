"""Finds a lab's own files among whatever a student handed in, and packs them."""

import zipfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple, Sequence

from trap14.course import archives
from trap14.course.archives import COPY_MARK, Member, Pile, copy_number
from trap14.errors import Failure
from trap14.lab import handout, upgrade
from trap14.lab.manifest import Lab

MOST_BYTES = 256 << 10  # of one source file
MOST_FILES = 100  # in a folder of the student's own
PLOTS = (".svg", ".png", ".jpg", ".jpeg", ".pdf", ".html", ".csv")
DESIGN = "design.md"
WRITING = (".md", ".txt", ".docx", ".odt")
NOT_THE_STUDENTS = {"README.md", "build", "compiled", "tests",
                    *(part.partition("/")[0] for part in handout.PARTS)}


class Submission(NamedTuple):
    sources: dict[str, bytes]  # by their place in the tree
    problems: list[str]  # which cost the score
    notes: list[str]  # which do not


class Attempt(NamedTuple):
    pile: Pile
    work: Submission
    rank: tuple[float, ...]


def read(lab: Lab, path: Path) -> Submission:
    if path.is_dir():
        return gather(lab, [Pile("", list(archives.in_folder(path)))])[0]
    name = path.name if Member(path.name).is_archive else f"{path.name}.zip"
    return gather(lab, [Pile("", [archives.of_file(path, name)])])[0]


def gather(lab: Lab, piles: Sequence[Pile]) -> tuple[Submission, list[Member]]:
    """The work, and the written answers and plots: first those that came with the work."""
    found, allowance = Submission({}, [], []), archives.Allowance()
    if lab.own_folder:
        piles = _with_loose_uploads_together(piles)
    attempts = sorted((_attempt(lab, inner) for pile in piles
                       for inner in archives.with_inner_piles(pile, allowance, found.notes)),
                      key=lambda attempt: attempt.rank, reverse=True)
    for name in lab.files:
        _choose(name, attempts, found)
    if lab.own_folder:
        _choose_whole(lab.own_folder, attempts, found)
    if not any(attempt.pile.members for attempt in attempts) and not found.notes:
        found.problems[:] = ["the submission is empty"]
    return found, [member for attempt in attempts for member in attempt.pile.members
                   if _is_writing(member)]


def _with_loose_uploads_together(piles: Sequence[Pile]) -> list[Pile]:
    """Canvas numbers each file of a submission, but the files of a project belong together."""
    loose = sorted((pile for pile in piles if pile.upload and len(pile.members) == 1
                    and not pile.members[0].is_archive), key=lambda pile: pile.upload)
    latest = {pile.members[0].name: pile.members[0] for pile in loose}
    together = [Pile("the single files", list(latest.values()), pile.upload) for pile in loose[-1:]]
    return [*(pile for pile in piles if pile not in loose), *together]


def _attempt(lab: Lab, pile: Pile) -> Attempt:
    work, times = Submission({}, [], []), [0.0]
    wanted = _own_files(lab.own_folder, pile) if lab.own_folder else {
        name: _best_matches(_path_in(pile, name), pile) or _best_matches(lab.answer or name, pile)
        or _best_matches(upgrade.FORMER_FILES.get(name, name), pile)
        for name in lab.files}
    if len(wanted) > MOST_FILES:
        work.problems.append(f"{lab.own_folder}/ has more than {MOST_FILES} source files")
        wanted = {}
    for name, matches in wanted.items():
        try:
            versions = {_source(name, member) for member in matches}
            if len(versions) > 1:
                raise Failure(f"there are several candidates for {name}: "
                              + ", ".join(member.name for member in matches))
        except Failure as failure:
            work.problems.append(str(failure))
        except archives.DAMAGE as error:
            work.problems.append(f"{name} cannot be read: {error}")
        else:
            work.sources.update({name: source for source in versions})
            times += [member.time for member in matches]
    is_own_tree = not (pile.label or pile.upload)  # it beats the zip file that was made from it
    unwritten = b"pager_init() in vm/pager.c is not" if lab.own_folder else b"is not written yet"
    is_begun = any(unwritten not in source for source in work.sources.values())
    return Attempt(pile, work, (is_own_tree, is_begun, pile.upload, -pile.nesting, max(times),
                                copy_number(pile.label)))


def _choose(name: str, attempts: Sequence[Attempt], found: Submission) -> None:
    having = [attempt for attempt in attempts if name in attempt.work.sources]
    trouble = [(attempt, problem) for attempt in attempts for problem in attempt.work.problems
               if name in problem]
    if not having or (trouble and trouble[0][0].rank > having[0].rank):
        found.problems.append(trouble[0][1] if trouble else f"{name} is not in the submission")
        return
    best = having[0]
    rivals = [other for other in having if other.work.sources[name] != best.work.sources[name]]
    if rivals and rivals[0].rank == best.rank:
        found.problems.append(f"there are several candidates for {name}, and none is the latest: "
                              f"{best.pile.label}, {rivals[0].pile.label}")
        return
    found.sources[name] = best.work.sources[name]
    if rivals and best.pile.label:
        found.notes.append(f"{name} was submitted more than once, and is taken from "
                           + best.pile.label)


def _own_files(folder: str, pile: Pile) -> dict[str, list[Member]]:
    """The sources in the folder of that name nearest the top. With none, those that came loose."""
    sources = {member: PurePosixPath(member.name) for member in pile.members
               if member.name.endswith((".c", ".h"))}
    chosen = [member for member, path in sources.items() if path.parent.name == folder]
    if not chosen and len({path.parent for path in sources.values()}) == 1:
        chosen = list(sources)
    depth = min((member.name.count("/") for member in chosen), default=0)
    copies: dict[str, list[Member]] = {}
    for member in chosen:
        name = sources[member].name
        if member.name.count("/") == depth:
            is_loose = sources[member].parent.name != folder
            copies.setdefault(COPY_MARK.sub("", name) if is_loose else name, []).append(member)
    return {f"{folder}/{name}": [member for member in members if copy_number(member.name)
                                 == max(copy_number(other.name) for other in members)]
            for name, members in sorted(copies.items())}


def _choose_whole(folder: str, attempts: Sequence[Attempt], found: Submission) -> None:
    """Files of the student's own design belong together, so two attempts are never mixed."""
    having = [attempt for attempt in attempts if attempt.work.sources or attempt.work.problems]
    if not having:
        found.problems.append(f"the submission has no .c file in a folder {folder}/")
        return
    best = having[0]
    rivals = [other for other in having if other.work != best.work]
    if rivals and rivals[0].rank == best.rank:
        found.problems.append(f"there are several candidates for {folder}/, and none is the "
                              f"latest: {best.pile.label}, {rivals[0].pile.label}")
        return
    found.sources.update(best.work.sources)
    found.problems.extend(best.work.problems)
    if not best.work.problems and not any(name.endswith(".c") for name in found.sources):
        found.problems.append(f"the submission has no .c file in a folder {folder}/")
    if rivals and best.pile.label:
        found.notes.append(f"{folder}/ was submitted more than once, and is taken from "
                           + best.pile.label)


def _source(name: str, member: Member) -> bytes:
    source = member.read(MOST_BYTES)
    if len(source) > MOST_BYTES:
        raise Failure(f"{name} is larger than {MOST_BYTES >> 10} KiB")
    if source.startswith((b"\xff\xfe", b"\xfe\xff")):  # Notepad's "Unicode"
        return source.decode("utf-16", errors="replace").encode()
    return source


def _path_in(pile: Pile, name: str) -> str:
    """A tree of an earlier release has the file at its former path, and perhaps others of its name.
    """
    paths = (name, upgrade.FORMER_FILES.get(name, name))
    return next((path for path in paths for member in pile.members
                 if f"/{member.name}".endswith(f"/{path}")), name)


def _best_matches(name: str, pile: Pile) -> list[Member]:
    """Those nearest the top with the whole path; or with the name alone; or its latest copy."""
    base = PurePosixPath(name).name
    for ending in (name, base):
        matches = [member for member in pile.members if f"/{member.name}".endswith(f"/{ending}")]
        if matches:
            depth = min(member.name.count("/") for member in matches)
            return [member for member in matches if member.name.count("/") == depth]
    copies = [member for member in pile.members
              if COPY_MARK.sub("", PurePosixPath(member.name).name).lower()
              in (base.lower(), f"{base.lower()}.txt")]  # Notepad adds that
    return sorted(copies, key=lambda member: copy_number(member.name))[-1:]


def _is_writing(member: Member) -> bool:
    return (member.name.lower().endswith(PLOTS + WRITING)
            and NOT_THE_STUDENTS.isdisjoint(member.name.split("/")))


def pack(lab: Lab, tree: Path, archive: Path) -> list[str]:
    """The lab's files, the answers, and the plots. Returns their names."""
    beside = sorted(str(path.relative_to(tree)) for path in [*tree.iterdir(), *tree.glob("plots/*")]
                    if path.is_file() and path.suffix.lower() in PLOTS)
    own = [*lab.files, handout.ANSWERS]
    if lab.own_folder:
        sources = sorted((tree / lab.own_folder).glob("[!.]*.[ch]"))
        own = [*(str(path.relative_to(tree)) for path in sources or [tree / "vm/pager.c"]), DESIGN]
    names = list(dict.fromkeys([*own, *beside]))
    for name in names:
        if not (tree / name).is_file():
            raise Failure(f"{tree / name} is missing")
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
        for name in names:
            zipped.write(tree / name, name)
    return names
