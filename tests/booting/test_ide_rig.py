"""The disk drivers against a strict model of hardware that no emulator here offers."""

import pytest
from harness import ROOT, call

DRIVERS = [f"drivers/{name}.c" for name in ("ata", "ide_channels", "ide_dma", "pci")]


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    program = tmp_path_factory.mktemp("rig") / "rig"
    call("cc", "-std=gnu11", "-Itests/ide_rig", "-I.", "-o", program, "tests/ide_rig/rig.c",
         *DRIVERS, cwd=ROOT)
    return program


@pytest.mark.parametrize("quirk", ["none", "shared-irq", "left-in-a-command"])
@pytest.mark.parametrize("mode", ["DMA", "PIO"])
def test_a_slow_slave_on_a_native_controller_behind_a_bridge(rig, mode, quirk):
    assert call(rig, mode.lower(), quirk).out == f"1000 pages by {mode}\nwrite ok\nread ok\n"


def test_a_disk_is_reset_after_a_bus_error_left_it_in_a_command(rig):
    assert call(rig, "bus-error").out == "1000 pages by DMA\nwrite failed\nread ok\n"


@pytest.mark.parametrize("quirk, reason", [
    ("no-irq", "no interrupt line"), ("4096-byte-sectors", "512-byte"), ("no-lba", "by LBA")])
def test_what_cannot_be_driven_is_named(rig, quirk, reason):
    assert reason in call(rig, quirk, status=1).out
