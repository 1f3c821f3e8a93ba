/* Paths: the calls that start from a folder's descriptor, and the parts that a path may have. */
#include "file_cases.h"

/* The name of a file in the current folder, which holds "here", and of one in /tmp. */
static int here, tmp;
static char in_tmp[64];

static void make_two_files(void)
{
    here = named_file(0);
    EQUAL(write(here, "here", 4), 4);
    tmp = open("/tmp", O_RDONLY | O_DIRECTORY);
    snprintf(in_tmp, sizeof in_tmp, "/tmp/%s", own_name());
    EQUAL(write(openat(tmp, own_name(), O_RDWR | O_CREAT | O_TRUNC, 0600), "x", 1), 1);
}

static void remove_both(void)
{
    EQUAL(unlinkat(tmp, own_name(), 0), 0);
    FAILS(access(in_tmp, F_OK), ENOENT);
    CHECK(size_of(here) == 4 && unlinkat(AT_FDCWD, own_name(), 0) == 0);
}

static off_t size_at(int folder, const char *path)
{
    struct stat facts;
    struct stat64 older;
    EQUAL(fstatat(folder, path, &facts, 0), 0);
    EQUAL(syscall(SYS_fstatat64, folder, path, &older, AT_SYMLINK_NOFOLLOW), 0);
    EQUAL(older.st_size, facts.st_size);
    return facts.st_size;
}

CASE(QEMU_I386, a_relative_path_starts_in_the_folder_that_is_given)
{
    make_two_files();
    CHECK(size_at(tmp, own_name()) == 1 && size_at(AT_FDCWD, own_name()) == 4);
    CHECK(size_at(open(".", O_RDONLY), own_name()) == 4 && size_at(dup(tmp), own_name()) == 1);
    EQUAL(size_at(open("/tmp/", O_PATH), own_name()), 1);
    EQUAL(size_at(-1, in_tmp), 1);

    EQUAL(fchmodat(tmp, own_name(), 0700, 0), 0);
    EQUAL(faccessat(tmp, own_name(), X_OK, 0), 0);
    FAILS(access(own_name(), X_OK), EACCES);
    FAILS(faccessat(tmp, WORDS_FILE "/.", F_OK, 0), ENOENT);
    remove_both();
}

CASE(QEMU_I386, renameat_uses_both_of_its_folders)
{
    char moved[64];
    make_two_files();
    snprintf(moved, sizeof moved, "%s.moved", own_name());
    EQUAL(renameat(tmp, own_name(), tmp, moved), 0);
    CHECK(size_at(tmp, moved) == 1 && access(moved, F_OK) != 0);
    FAILS(readlinkat(tmp, moved, (char[8]){0}, 8), EINVAL);
    FAILS(readlinkat(tmp, own_name(), (char[8]){0}, 8), ENOENT);
    EQUAL(renameat(tmp, moved, AT_FDCWD, in_tmp), 0);
    remove_both();
}

CASE(QEMU_I386, a_descriptor_that_is_no_folder_is_refused)
{
    int file = named_file(4);
    const int wrong[][2] = {{40, EBADF}, {-1, EBADF}, {file, ENOTDIR}, {1, ENOTDIR}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        int folder = wrong[i][0], error = wrong[i][1];
        FAILS(openat(folder, own_name(), O_RDWR | O_TRUNC), error);
        FAILS(unlinkat(folder, own_name(), 0), error);
        FAILS(renameat(folder, own_name(), AT_FDCWD, "other"), error);
        FAILS(renameat(AT_FDCWD, own_name(), folder, "other"), error);
        FAILS(fstatat(folder, own_name(), &(struct stat){0}, 0), error);
        FAILS(faccessat(folder, own_name(), F_OK, 0), error);
        FAILS(fchmodat(folder, own_name(), 0600, 0), error);
        FAILS(readlinkat(folder, own_name(), (char[8]){0}, 8), error);
    }
    CHECK(size_of(file) == 4 && unlink(own_name()) == 0);
}

CASE(QEMU_I386, dots_and_slashes_lead_to_the_same_file)
{
    char path[100];
    make_two_files();
    static const char *const ways[] = {"./", ".//./", "../tmp/", "//tmp//", "/dev/shm/../../tmp/"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        snprintf(path, sizeof path, "%s%s", ways[i], own_name());
        EQUAL(size_at(tmp, path), 1);
    }
    remove_both();
    FAILS(open("missing/../" WORDS_FILE, O_RDONLY), ENOENT);
    FAILS(open(WORDS_FILE "/", O_RDONLY), ENOTDIR);
    FAILS(creat(WORDS_FILE "/a", 0600), ENOTDIR);
    CHECK(creat("missing/", 0600) == -1 && access("missing", F_OK) == -1);
}

CASE(QEMU_I386, a_folder_is_no_file)
{
    struct stat top = {0}, same = {0}, other = {0};
    EQUAL(fstatat(AT_FDCWD, "", &top, AT_EMPTY_PATH), 0);
    CHECK(stat(".", &same) == 0 && stat("/tmp", &other) == 0 && S_ISDIR(top.st_mode));
    CHECK(top.st_ino == same.st_ino && top.st_ino != other.st_ino);
    FAILS(open("/tmp", O_RDONLY | O_CREAT, 0600), EISDIR);
    FAILS(open("/tmp", O_WRONLY), EISDIR);
    FAILS(unlinkat(AT_FDCWD, WORDS_FILE, AT_REMOVEDIR), ENOTDIR);
    FAILS(unlinkat(AT_FDCWD, "missing", AT_REMOVEDIR), ENOENT);
}

static mode_t mode_of_new(int file)
{
    struct stat facts;
    EQUAL(fstat(file, &facts), 0);
    unlink(own_name());
    return facts.st_mode & 07777;
}

CASE(QEMU_I386, each_process_has_its_own_umask)
{
    umask(027);
    EQUAL(ending_of(IN_CHILD(EQUAL(umask(077), 027))), 0);
    EQUAL(mode_of_new(creat(own_name(), 01666)), 01640);
    EQUAL(mode_of_new(open("/tmp", O_TMPFILE | O_RDWR, 0777)), 0750);
    EQUAL(umask(0), 027);
}

/* Runs after an execve, ahead of main. */
__attribute__((constructor)) static void tell_umask(void)
{
    if (getenv("TELL_UMASK"))
        _exit((int)umask(0));
}

CASE(LINUX, execve_keeps_the_umask)
{
    umask(013);
    EQUAL(ending_of(IN_CHILD(execle(own_path, own_path, NULL, (char *[]){"TELL_UMASK=", NULL}))),
          013);
}
