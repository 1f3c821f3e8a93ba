"""Seeded random problems of each kind, against translation_model.py."""

import random
from fractions import Fraction

import pytest

import translation_model as model
from translations import refusal, translated

ROUNDS = range(150)


def geometry(dice, most_index_bits=20):
    """The options, the width of each index, the width of the offset, and the size of an entry."""
    while True:
        offset_bits, entry_bytes = dice.randint(0, 22), dice.choice([1, 2, 4, 4, 6, 8, 16])
        address_bits = dice.choice([32, 48, 64, dice.randint(offset_bits + 1, 64)])
        page_bits, how = address_bits - offset_bits, dice.choice(["default", "levels", "bits"])
        options = [f"address-bits={address_bits}", f"pagesize={2 ** offset_bits}",
                   f"entry-bytes={entry_bytes}"]
        levels = dice.randint(1, min(page_bits, 6)) if how != "default" else None
        widths = model.default_widths(page_bits, 2 ** offset_bits, entry_bytes, levels)
        if how == "bits":
            cuts = [0, *sorted(dice.sample(range(1, page_bits), levels - 1)), page_bits]
            widths = [high - low for low, high in zip(cuts, cuts[1:])]
            options.append(f"index-bits={listed(widths)}")
        elif how == "levels":
            options.append(f"levels={levels}")
        if widths is None:
            assert "levels=" in refusal(*options)
        elif entry_bytes <= 2 ** offset_bits and max(widths[:-1], default=0) <= most_index_bits:
            return options, widths, offset_bits, entry_bytes


def listed(items):
    return ",".join(map(str, items))


def some_pages(dice, bits, count):
    """They differ from one page in their low bits, so many share their upper tables."""
    centre = dice.getrandbits(bits)
    return sorted({centre ^ dice.getrandbits(dice.choice([min(bits, 3), dice.randint(1, bits)]))
                   for _ in range(count)})


def test_sizes_of_all_tables():
    largest = 0
    for seed in ROUNDS:
        options, widths, offset_bits, entry_bytes = geometry(random.Random(seed), 64)
        result = translated(*options)
        assert (result["offset_bits"], result["index_bits"], result["table_bytes"]) == \
            (offset_bits, widths, model.dense_bytes(widths, entry_bytes)), options
        largest = max(largest, result["table_bytes"])
    assert largest > 2 ** 60
    assert translated("address-bits=64", "pagesize=1", "levels=1", "entry-bytes=8")[
        "table_bytes"] == 2 ** 67


def test_sizes_of_the_tables_in_use():
    for seed in ROUNDS:
        dice = random.Random(seed)
        options, widths, offset_bits, entry_bytes = geometry(dice, 9)
        points = some_pages(dice, sum(widths) + offset_bits, 8)
        ranges = [sorted(dice.choices(points, k=2)) for _ in range(dice.randint(1, 4))]
        mapped = listed(f"{low:#x}..{high:#x}" if high > low else hex(low) for low, high in ranges)
        pages = [(low >> offset_bits, high >> offset_bits) for low, high in ranges]
        assert translated(*options, f"mapped={mapped}")["table_bytes"] == \
            model.sparse_bytes(widths, entry_bytes, pages), (options, mapped)


def add_tlb(dice, mmu, options, entries):
    """entries are those of the page table, by their text."""
    ways, policy = dice.choice([1, 2, 3, 4]), dice.choice(["lru", "fifo"])
    sets = min(dice.choice([1, 2, 3, 4]), 2 ** sum(mmu.widths))
    mmu.tlb, mmu.flushes = model.Tlb(sets * ways, ways, policy), dice.random() < 0.3
    options += [f"tlb={sets * ways}", f"tlb-ways={ways}", f"tlb-policy={policy}",
                f"tlb-flush={'on' if mmu.flushes else 'off'}"]
    preloaded = []
    for text in dice.sample(sorted(entries), dice.randint(0, len(entries))):
        if len(mmu.tlb.set_of(entries[text][1])) < ways:
            mmu.tlb.add(*entries[text])
            preloaded.append(text)
    options += [f"tlb-preload={listed(preloaded)}"] * bool(preloaded)


@pytest.mark.parametrize("processes", [[0], [1, 2, 7]], ids=["forward", "inverted"])
def test_translations(processes):
    seen = set()
    for seed in ROUNDS:
        dice = random.Random(f"{seed} {processes}")
        options, widths, offset_bits, _ = geometry(dice, 64)
        names = [(process, page) for page in some_pages(dice, sum(widths), 9)
                 for process in processes]
        prefix = {process: f"{process}:" * bool(process) for process in processes}
        frames = dice.sample(range(2 ** min(40, 64 - offset_bits)), len(names) + 3)
        mmu = model.Mmu(widths, offset_bits, frames[len(names) + dice.randint(0, 3):])
        valid = dice.sample(names, -(-len(names) * 2 // 3))
        entries = {f"{prefix[process]}{page:#x}:{frame}": (process, page, frame)
                   for (process, page), frame in zip(valid, frames)}
        for entry in entries.values():
            mmu.map(*entry)
        options += [f"map={listed(entries)}", *[f"free-frames={listed(mmu.free)}"] * bool(mmu.free)]
        if dice.random() < 0.7:
            add_tlb(dice, mmu, options, entries)
        look_up = dice.randint(0, 20) if mmu.tlb else None
        memory, fault_time = dice.randint(1, 200), dice.choice([None, dice.randint(0, 10 ** 9)])
        options += [f"memory-ns={memory}", *[f"tlb-ns={look_up}"] * bool(mmu.tlb),
                    *[f"fault-ns={fault_time}"] * (fault_time is not None)]
        addresses = [(process, page << offset_bits | dice.randrange(2 ** offset_bits))
                     for process, page in dice.choices(names, k=30)]
        spelt = dice.choice([str, hex, bin, "{:X}H".format])
        options.append("refs=" + listed(prefix[process] + spelt(at) for process, at in addresses))

        result, total = translated(*options), 0
        levels = len(widths) if f"levels={len(widths)}" in options or not processes[0] else 1
        for address, ours in zip(addresses, result["translations"], strict=True):
            expected = mmu.translate(*address)
            ours["valid"] = expected["valid"] if processes[0] else \
                [step["valid"] for step in ours["steps"] if step["kind"] == "entry"]
            expected["access_ns"] = model.access_time(levels, memory, look_up, fault_time,
                                                      expected.get("tlb_hit"), expected["fault"])
            assert {key: ours[key] for key in expected} == expected, options
            total += expected["access_ns"]
            seen.add((expected.get("tlb_hit"), expected["fault"], expected["physical"] is None))
        assert result["effective_ns"] == pytest.approx(total / len(addresses), rel=1e-11)
    assert len(seen) == 7


def test_dumps(tmp_path):
    """The model's tables are laid out in memory, with random bits in the invalid entries."""
    for seed in range(60):
        dice = random.Random(seed)
        offset_bits, entry_bytes = dice.choice([(4, 1), (5, 1), (5, 2), (6, 4), (7, 8)])
        size, valid = 2 ** offset_bits, 1 << 8 * entry_bytes - 1
        widths = [dice.randint(1, (size // entry_bytes).bit_length() - 1)
                  for _ in range(dice.randint(1, 4))]
        memory, frames = bytearray(dice.randbytes(128 * size)), dice.sample(range(128), 128)
        mmu, pages = model.Mmu(widths, offset_bits), some_pages(dice, sum(widths), 12)
        for page in pages[::2]:
            mmu.map(0, page, frames.pop())

        def lay_out(table, level):
            frame = frames.pop()
            for index in range(2 ** widths[level]):
                below = table.get(index)
                entry = dice.randrange(valid) if below is None else \
                    valid + (lay_out(below, level + 1) if isinstance(below, dict) else below)
                at = frame * size + index * entry_bytes
                memory[at:at + entry_bytes] = entry.to_bytes(entry_bytes, "little")
            return frame

        root = lay_out(mmu.roots[0], 0)
        lines = (f"page {frame:3}:" + (memory[frame * size:][:size].hex(" ") if seed % 3 else
                                       memory[frame * size:][:size].hex()) for frame in range(128))
        (tmp_path / "dump").write_bytes(memory if seed % 2 else "\n".join(lines).encode())
        addresses = [page * size + dice.randrange(size) for page in pages]
        result = translated(f"dump={tmp_path}/dump", f"root={root}", "entry-format=valid-top",
                            f"pagesize={size}", f"entry-bytes={entry_bytes}",
                            f"address-bits={sum(widths) + offset_bits}",
                            f"index-bits={listed(widths)}", f"refs={listed(map(hex, addresses))}")
        expected = [mmu.translate(0, address)["physical"] for address in addresses]
        assert [(ours["physical"], ours["value"]) for ours in result["translations"]] == \
            [(at, None if at is None else memory[at]) for at in expected], seed


def test_segments():
    for seed in range(40):
        dice = random.Random(seed)
        segments = [(dice.getrandbits(40), dice.randint(0, 3000))
                    for _ in range(dice.randint(1, 6))]
        chosen = dice.choices([*enumerate([*segments, (0, 5)])], k=12)
        addresses = [(number, max(0, length + dice.choice([-1, 0, 1, -length, -length // 2])))
                     for number, (_, length) in chosen]
        result = translated("segments=" + listed(f"{base}:{length}" for base, length in segments),
                            "refs=" + listed(f"{number}:{offset}" for number, offset in addresses))
        inside = [range(base, base + length) for base, length in segments] + [range(0)]
        assert [ours["physical"] for ours in result["translations"]] == \
            [next(iter(inside[number][offset:]), None) for number, offset in addresses]


def test_times_from_ratios():
    for seed in range(80):
        dice = random.Random(seed)
        levels, memory = dice.randint(0, 6), dice.randint(1, 300)
        fault_time = dice.randint(1, 10 ** 9)
        look_up, percent = dice.choice([(None, 0), (dice.randint(0, 30), dice.randint(0, 99))])
        rate = Fraction(dice.randint(0, 9), 10 ** dice.randint(3, 9))
        options = [f"levels={levels}", f"memory-ns={memory}", f"fault-ns={fault_time}",
                   f"fault-rate={dice.choice([rate, float(rate)])}"]
        if look_up is not None:
            options += [f"tlb-ns={look_up}",
                        f"tlb-hit={dice.choice([f'{percent}%', percent / 100])}"]
        expected = model.effective_time(levels, memory, look_up, fault_time,
                                        Fraction(percent, 100), rate)
        assert translated(*options)["effective_ns"] == pytest.approx(float(expected), rel=1e-11)
