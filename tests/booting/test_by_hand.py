"""Booted by hand, with other loaders, archives, disks and processors, it works or says why not."""

import gzip
import os
import shutil
import struct
import subprocess

import pytest
from harness import BUILD, PATIENCE, call, make_swap_image, trap14

from trap14.machine import grub

# Belady's string. FIFO's 9 faults with three frames are published.
BELADY = "1,2,3,4,1,2,5,1,2,3,4,5"
OPTIONS = f"policy=fifo frames=3 refs={BELADY}"
KERNEL, INITRD = BUILD.resolve() / "trap14.elf", BUILD.resolve() / "initrd.cpio"
QEMU = ["qemu-system-i386", "-display", "none", "-serial", "stdio", "-nic", "none", "-vga", "none",
        "-device", "isa-debug-exit,iobase=0xf4", "-no-reboot"]
DISK = ("-drive", "file=swap,format=raw,if=ide")


@pytest.fixture
def boot(tmp_path):
    make_swap_image(tmp_path / "swap")
    (tmp_path / "files").mkdir()
    (tmp_path / "files/string").write_text(BELADY)

    def run(*more, options=OPTIONS, kernel=KERNEL, modules=(), disk=DISK):
        (tmp_path / "initrd").write_bytes(INITRD.read_bytes())
        return call(*QEMU, "-kernel", kernel, "-initrd", ",".join(["initrd", *modules]), "-append",
                    options, *disk, *more, status=None, cwd=tmp_path)

    return run


def worked(run):
    return run["exit"] == 0 and (run["policy"], run["frames"], run["faults"]) == ("fifo", 3, 9)


def refused(run, reason):
    return run["exit"] == 2 and reason in run.out


def replaying(name):
    return f"policy=fifo frames=3 trace={name}"


def test_the_kernels_own_reader_repeats_and_masks(boot):
    """0x1100 loses its top digit, so A has one page. B's page is another."""
    run = boot(options="policy=fifo frames=2 pagesize=256 address-bits=12 repeat=3 "
                       "refs=A:0x100,B:0x100,A:0x1100")
    assert (run["refs"], run["faults"]) == (9, 2) and "higher bits are ignored" in run.out


def copy_of_kernel(folder, path):
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(KERNEL, folder / path)
    return path


@pytest.mark.parametrize("path", [
    "My  Course/lab 1/my trap14.elf", "OS course/kernel", "it's \"a b=c/k.elf", "frames=5/k.elf"])
def test_the_kernels_path_is_no_option(boot, tmp_path, path):
    assert worked(boot(kernel=copy_of_kernel(tmp_path, path)))


@pytest.mark.parametrize("path, options, reason", [
    ("a b/k.elf", "fifo refs=1", "unknown option 'fifo'"),
    ("a b/k.elf", "rn=bin/x.elf refs=1", "unknown option 'rn="),
    ("a b/k", "trce=a/b refs=1", "unknown option 'trce="),
    ("my kernel", "refs=1", "a name that ends in .elf")])
def test_no_mistake_is_taken_for_a_piece_of_the_path(boot, tmp_path, path, options, reason):
    assert refused(boot(kernel=copy_of_kernel(tmp_path, path), options=options), reason)


def under_another_loader(folder, line, name=b"", flags_off=0):
    """Stops QEMU at the kernel's entry, and rewrites what its loader handed over."""
    spare = 0x7000
    (folder / "texts").write_bytes(name.ljust(64, b"\0") + line.encode() + b"\0")
    commands = ["target remote stub", "hbreak boot_entry", "continue",
                f"restore texts binary {spare}", f"set *(int *)($ebx + 16) = {spare + 64}",
                f"set *(int *)($ebx + 64) = {spare}",
                f"set *(int *)$ebx &= ~{flags_off | (0 if name else 1 << 9)}", "delete", "detach"]
    with subprocess.Popen([*QEMU, *DISK, "-kernel", KERNEL, "-initrd", "initrd", "-S", "-chardev",
                           "socket,path=stub,server=on,wait=on,id=stub", "-gdb", "chardev:stub"],
                          cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as machine:
        try:
            assert b"waiting for connection" in machine.stderr.readline()
            call("gdb", "-nx", "-batch", KERNEL, *(f"-ex={command}" for command in commands),
                 cwd=folder, status=None)
            return machine.communicate(timeout=PATIENCE)[0].decode()
        finally:
            machine.kill()


@pytest.mark.parametrize("line, name, flags_off, expected", [
    (OPTIONS, b"", 0, "result policy=fifo frames=3 refs=12 faults=9 "),
    (f"/boot/kernel {OPTIONS}", b"SYSLINUX", 1 << 6, "policy=fifo frames=3 refs=12 faults=9 "),
    ("polcy=fifo refs=1", b"other", 0, "unknown option 'polcy"),
    ("fifo refs=1", b"Limine 8.0", 0, "unknown option 'fifo"),
], ids=["no path", "a path and no memory map", "a misspelt first option", "a stray first word"])
def test_other_loaders(tmp_path, line, name, flags_off, expected):
    make_swap_image(tmp_path / "swap")
    shutil.copyfile(INITRD, tmp_path / "initrd")
    assert expected in under_another_loader(tmp_path, line, name, flags_off)


@pytest.mark.skipif(not shutil.which("grub-mkrescue"), reason="GRUB is not installed")
@pytest.mark.parametrize("words, name, works", [
    ("'my string'", "'my string'", True), ("", "string", False),
    pytest.param("", "module2", True, marks=pytest.mark.slow)])
def test_a_module_under_grub(boot, tmp_path, words, name, works):
    menu = (f"multiboot /boot/k {replaying(name)}\nmodule /boot/initrd\n"
            f"module /boot/string {words}\nboot\n")
    grub.make_iso(tmp_path / "iso", menu,
                  {"k": KERNEL, "initrd": INITRD, "string": tmp_path / "files/string"})
    run = call(*QEMU, *DISK, "-m", 2560, "-cdrom", "iso", "-boot", "d", status=None, cwd=tmp_path)
    assert worked(run) if works else refused(run, "no boot module holds")
    assert ("write module /boot/NAME NAME" in run.out) == (not words)


def test_a_module_is_named_by_the_end_of_a_long_path(boot, tmp_path):
    (tmp_path / "files").rename(tmp_path / ("long" * 50))
    assert worked(boot(options=replaying("string"), modules=["long" * 50 + "/string"]))


def pack(folder, *names, form="newc"):
    """An archive by the real cpio."""
    return call("cpio", "-o", "--quiet", "-H", form, input="\n".join(names).encode(),
                cwd=folder / "files").stdout


def with_archive(boot, folder, contents, name):
    (folder / "archive").write_bytes(contents)
    return boot(options=replaying(name), modules=["archive"])


@pytest.mark.parametrize("form, name", [("newc", "hard"), ("newc", "string"), ("crc", "hard"),
                                        ("newc", "folder/up"), ("crc", "rooted")])
def test_a_link_has_its_files_contents(boot, tmp_path, form, name):
    files = tmp_path / "files"
    os.link(files / "string", files / "hard")
    (files / "folder").mkdir()
    (files / "folder/up").symlink_to("./../rooted")
    (files / "rooted").symlink_to("/hard")
    archive = pack(tmp_path, "folder", "folder/up", "hard", "rooted", "string", form=form)
    assert worked(with_archive(boot, tmp_path, archive, name))


def entry(name, inode, links, contents=b""):
    fields = (inode, 0o100644, 0, 0, links, 0, len(contents), 0, 0, 0, 0, len(name) + 1, 0)
    parts = (b"070701" + b"%08x" * 13 % fields + name + b"\0", contents)
    return b"".join(part + bytes(-len(part) % 4) for part in parts)


def test_hard_links_join_within_one_archive_whichever_comes_first(boot, tmp_path):
    end = entry(b"TRAILER!!!", 0, 1)
    archive = (entry(b"a", 7, 2, BELADY.encode()) + entry(b"b", 7, 2) + end
               + entry(b"c", 7, 2) + entry(b"d", 7, 2, b"1,2") + end)
    assert worked(with_archive(boot, tmp_path, archive, "b"))
    assert with_archive(boot, tmp_path, archive, "c")["refs"] == 2


def test_a_link_to_nothing_is_told(boot, tmp_path):
    (tmp_path / "files/loop").symlink_to("loop")
    (tmp_path / "files/lost").symlink_to("nowhere")
    run = with_archive(boot, tmp_path, pack(tmp_path, "loop", "lost", "string"), "string")
    assert worked(run) and "loop is left out" in run.out and "lost is left out" in run.out


def test_an_archive_behind_another_is_read_and_hides_it(boot, tmp_path):
    second = pack(tmp_path, "string")
    (tmp_path / "files/string").write_text("1")
    assert worked(with_archive(boot, tmp_path, pack(tmp_path, "string") + second, "string"))


@pytest.mark.parametrize("form, spoil, reason", [
    ("newc", lambda archive: archive + gzip.compress(archive), "from byte 512, is compressed"),
    ("newc", lambda archive: archive + archive[:130], "cut short at byte 512"),
    ("newc", lambda archive: archive[:50], "cut short at byte 0"),
    ("crc", lambda archive: archive.replace(b"1,2,5", b"1,2,6"), "damaged"),
    ("newc", gzip.compress, "compressed by gzip"),
    ("bin", bytes, "old binary format"),
    ("odc", bytes, "old odc format")])
def test_an_archive_that_cannot_be_read_is_told(boot, tmp_path, form, spoil, reason):
    archive = spoil(pack(tmp_path, "string", form=form))
    assert refused(with_archive(boot, tmp_path, archive, "string"), reason)


@pytest.mark.parametrize("gibibytes", [128, 200, 3000])
def test_a_large_disk_is_used(boot, tmp_path, gibibytes):
    make_swap_image(tmp_path / "swap", gibibytes << 10)
    run = boot(options="frames=1 refs=1w,2w,1,2")
    assert (run["exit"], run["swap_in"]) == (0, 2)


def test_a_large_disk_that_was_cut_short_is_refused(boot, tmp_path):
    os.truncate(make_swap_image(tmp_path / "swap", 200 << 10), 150 << 30)
    assert refused(boot(), f"has {150 << 18} pages")


def test_a_signature_for_larger_pages_is_refused_with_the_cure(boot, tmp_path):
    header = (bytes(1024) + struct.pack("<III", 1, 255, 0)).ljust(16384 - 10, b"\0")
    (tmp_path / "swap").write_bytes((header + b"SWAPSPACE2").ljust(4 << 20, b"\0"))
    assert refused(boot(), "mkswap -p 4096")


@pytest.mark.parametrize("machine, reason", [
    (("-machine", "q35", *DISK), "use -machine pc, not q35"),
    (("-drive", "file=swap,format=raw,if=virtio"), "give the drive if=ide"),
    ((), "attach an IDE disk")])
def test_a_disk_out_of_reach_is_told(boot, machine, reason):
    assert refused(boot(disk=machine), reason)


def test_the_last_place_on_the_second_channel_is_found(boot):
    assert worked(boot(options=f"{OPTIONS} ata=dma",
                       disk=("-drive", "file=swap,format=raw,if=ide,index=3")))


@pytest.mark.parametrize("cpu", ["486", "pentium", "qemu32,-pse", "qemu32,-fxsr", "qemu32,-cmov"])
def test_an_old_processor_is_refused(boot, cpu):
    run = boot("-cpu", cpu)
    assert refused(run, "needs a Pentium II") and run.status == 2 * 2 + 1


def test_the_command_passes_that_refusal_on():
    run = trap14("run", "--qemu-arg=-cpu", "--qemu-arg=pentium", "refs=1", status=2)
    assert "needs a Pentium II" in run.text and "page directory" not in run.text


def test_a_pentium_ii_runs_programs(boot):
    assert boot("-cpu", "pentium2", options='frames=16 run="scan 24 2"').out.count(": ok") == 1
