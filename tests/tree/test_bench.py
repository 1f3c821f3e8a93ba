"""The benchmark's arithmetic and its comparison of outputs, on figures worked by hand."""

import pytest

from bench import figures, on_linux, on_trap14, settings
from bench.figures import Series
from bench.report import Report
from bench.runs import Runs
from bench.sections import linux
from bench.workloads import WORKLOADS, Run
from trap14.errors import Failure


def run(seconds=1.0, pages=0, host=None, output="sum\n"):
    return Run(seconds, seconds + 0.25 if host is None else host, pages, 0, 0, 0, output)


def series(limited, unlimited, pages=0):
    return Series([run(seconds, pages) for seconds in limited], list(map(run, unlimited)))


def verdicts(*rows):
    report = Report("")
    linux.compare(report, rows)
    return [(target["measured"], target["met"]) for target in report.targets]


def test_overhead_is_a_difference_of_medians():
    found = figures.overhead([3.0, 3.8, 3.2], [1.1, 0.9, 1.0])
    assert found == pytest.approx((2.2, 0.4 + 0.1))
    assert str(found) == "2.20"


@pytest.mark.parametrize("limited, unlimited, counted", [
    ([4.9], [5.0], 0.1),  # negative: 2% of the time with no limit
    ([5.0], [5.0], 0.1),
    ([4.8, 5.01, 5.4], [4.9, 5.0, 5.1], 0.4),  # within the spread of the runs
    ([0.0], [0.0], 0.001),  # below the clock's step
])
def test_an_overhead_within_noise_counts_as_the_noise(limited, unlimited, counted):
    ours = figures.overhead(limited, unlimited)
    assert str(ours).startswith("≤")
    assert figures.overhead_ratio(ours, figures.Overhead(2.0, 0.1)) == pytest.approx(counted / 2)


def test_noise_in_the_rival_does_not_help():
    ours = figures.Overhead(0.1, 0.01)
    assert figures.overhead_ratio(ours, figures.Overhead(0.05, 2.0)) == pytest.approx(2)
    assert figures.overhead_ratio(ours, figures.Overhead(-0.3, 2.0)) == 1


def test_linux_gets_its_better_reclaimer_for_time_and_for_pages():
    reclaimers = {"classic": series([9], [1], pages=100), "MGLRU": series([5], [1], pages=400)}
    row = linux.Row("scan", series([2], [1], pages=200), reclaimers)
    assert (row.time_ratio, row.overhead_ratio, row.pages_ratio) == (2 / 5, 1 / 4, 2)


def test_targets_use_geometric_means_and_the_worst_time():
    fast = linux.Row("fast", series([2], [1], 100), {"classic": series([33], [1], 400)})
    slow = linux.Row("slow", series([3], [1], 900), {"classic": series([2], [1], 100)})
    # Overheads: 1/32 and 2. Pages: 1/4 and 9.
    assert verdicts(fast, slow) == [("0.25", False), ("1.50 (slow)", False), ("1.50", False),
                                    ("9.00 (slow)", False)]
    assert verdicts(fast) == [("0.03", True), ("0.06 (fast)", True), ("0.25", True),
                              ("0.25 (fast)", True)]
    assert verdicts(slow)[0] == ("2.00", False)


def test_a_guest_clock_that_loses_time_while_paging_is_noticed():
    assert figures.clocks([Series([run(3.0, host=3.3)], [run(1.0, host=1.3)])]).agree
    assert not figures.clocks([Series([run(2.5, host=3.3)], [run(1.0, host=1.3)])]).agree


def test_disk_cost_is_the_line_through_the_quickest_batches():
    cost = figures.disk_cost([(1, 90), (16, 80), (1, 50), (16, 300)])
    assert cost == (48, 2)
    assert cost.of(commands=10, pages=100) == 680


@pytest.mark.parametrize("workload, second, agrees", [
    ("sqlite", "a\nb\n", True),
    ("sqlite", "b\na\n", False),
    ("sqlite", "a\nb", False),
    ("mix", "b\na\n", True),
    ("mix", "a\nc\n", False),
    ("mix", "a\n", False),
    ("mix", "a\nb\nb\n", False),
])
def test_outputs_must_agree(workload, second, agrees):
    runs = Runs()
    runs.add(WORKLOADS[workload], "Linux", run(output="a\nb\n"))
    if agrees:
        runs.add(WORKLOADS[workload], "trap14", run(output=second))
        assert len(runs.series(WORKLOADS[workload], "trap14", "Linux").limited) == 1
    else:
        with pytest.raises(Failure, match=f"outputs of {workload} disagree"):
            runs.add(WORKLOADS[workload], "trap14", run(output=second))


def test_silence_is_not_agreement():
    with pytest.raises(Failure, match="printed nothing"):
        Runs().add(WORKLOADS["scan"], "Linux", run(output=""))


def test_linux_disk_counters_become_pages_and_commands():
    heard = []
    listener = on_linux.Measurements(lambda *found: heard.append(found))
    for byte in b"@begin 5 0 80 1 2 0 16 1\n@end 15 7 880 9 6 3 416 9\nsum\n@time 1.5 137\n":
        listener.output(bytes([byte]))
    [(status, found)] = heard
    assert (status, found._replace(host_seconds=0)) == (137, Run(1.5, 0, 100, 50, 14, 0, "sum\n"))


def test_a_rows_option_overrides_the_same_option_from_the_user():
    chosen = settings.read(["levers", "readahead=8", "hz=50"], ["optimisations"])
    assert on_trap14.command(chosen, ["readahead=0"])[1:] == ["run", "hz=50", "readahead=0"]


@pytest.mark.parametrize("arguments, message", [
    (["linus"], "no section 'linus'"),
    (["--workloads=scan,perl"], "no workload 'perl'"),
    (["frames=64"], "frames=64 would change"),
    (["--repeats=0"], "at least 1"),
    (["--kernel=/nonexistent"], "no file /nonexistent"),
])
def test_bad_arguments_are_named(arguments, message, capsys):
    with pytest.raises(SystemExit):
        settings.read(arguments, ["linux"])
    assert message in capsys.readouterr().err
