/* One writev appends one record, and one readv reads one record through a descriptor whose position
 * all processes share. POSIX makes each of these calls atomic. So a reader must get a whole record,
 * however the two calls divide it into parts. */
#include "user/torture/records.h"
#include "user/torture/crowd.h"
#include "user/torture/operations.h"

#define BUFFER_PAGES 4u
#define MOST_PARTS   4u

/* In shared memory. Only a member itself changes its entry of `written`. */
static struct {
    uint32_t appended, claimed;
    struct tally {
        uint32_t count, sum_of_serials;
    } written[MAX_CROWD], read[MAX_CROWD];
} * log;

static int append_to, read_from;
static uint32_t record_words, own_number;
static uint32_t *buffer;

void records_init(void)
{
    char name[32];
    format(name, sizeof name, "/tmp/torture-log-%ld", getpid());
    append_to = open(name, O_RDWR | O_CREAT | O_EXCL | O_APPEND);
    read_from = open(name, O_RDONLY);
    expect(append_to >= 0 && read_from >= 0, "cannot create %s: error %d", name, -append_to);
    expect_result("unlink", unlink(name), 0);
    log = map_anywhere(1, MAP_SHARED | MAP_ANONYMOUS, -1);
    buffer = map_pages(BUFFER_PAGES);
    record_words = 16 + roll((BUFFER_PAGES - 1) * WORDS_PER_PAGE - 16);
}

/* A fault on the buffer takes a different path through the kernel for each kind of memory. */
void records_join(uint32_t member)
{
    own_number = member;
    uint32_t kind = roll(4);
    if (kind == 0)
        buffer = map_anywhere(BUFFER_PAGES, MAP_SHARED | MAP_ANONYMOUS, -1);
    else if (kind == 1)
        buffer =
            map_anywhere(BUFFER_PAGES, roll(2) ? MAP_SHARED : MAP_PRIVATE, make_file(BUFFER_PAGES));
}

/* The first word of a record names its writer and its serial number. The rest follows from that. */
static struct pattern pattern_of(uint32_t first_word)
{
    return (struct pattern){first_word, first_word * 0x9e3779b1 | 1};
}

/* Cuts a record at random bytes, and returns the number of parts. A part may be empty. */
static int divide(uint32_t *record, struct iovec *parts)
{
    uint32_t count = 1 + roll(MOST_PARTS), left = record_words * 4;
    char *next = (char *)record;
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = (struct iovec){next, i + 1 < count ? roll(left + 1) : left};
        next += parts[i].size;
        left -= parts[i].size;
    }
    return (int)count;
}

static void add_to(struct tally *tally, uint32_t serial)
{
    __atomic_fetch_add(&tally->count, 1, __ATOMIC_SEQ_CST);
    __atomic_fetch_add(&tally->sum_of_serials, serial, __ATOMIC_SEQ_CST);
}

void append_record(void)
{
    struct iovec parts[MOST_PARTS];
    uint32_t *record = buffer + roll(WORDS_PER_PAGE), serial = log->written[own_number].count + 1;
    write_words(record, 0, record_words, pattern_of(serial * MAX_CROWD + own_number));
    expect_result("writev", writev(append_to, parts, divide(record, parts)),
                  (long)record_words * 4);
    add_to(&log->written[own_number], serial);
    __atomic_fetch_add(&log->appended, 1, __ATOMIC_SEQ_CST);
}

/* True if the log has a complete record that no other process is about to read. */
static bool claim_record(void)
{
    uint32_t claimed = __atomic_load_n(&log->claimed, __ATOMIC_SEQ_CST);
    return claimed < __atomic_load_n(&log->appended, __ATOMIC_SEQ_CST) &&
           __sync_bool_compare_and_swap(&log->claimed, claimed, claimed + 1);
}

void read_record(void)
{
    struct iovec parts[MOST_PARTS];
    uint32_t *record = buffer + roll(WORDS_PER_PAGE);
    int count = divide(record, parts);
    if (!claim_record())
        return;
    expect_result("readv", readv(read_from, parts, count), (long)record_words * 4);
    struct pattern pattern = pattern_of(record[0]);
    for (uint32_t k = 0; k < record_words; k++)
        expect(record[k] == pattern.start + k * pattern.step,
               "a record is torn: word %u of %u does not belong to its first word, 0x%08x", k,
               record_words, record[0]);
    add_to(&log->read[record[0] % MAX_CROWD], record[0] / MAX_CROWD);
}

void records_finish(void)
{
    while (log->claimed < log->appended)
        read_record();
    expect_result("read", read(read_from, buffer, 1), 0);
    for (uint32_t member = 0; member < MAX_CROWD; member++)
        expect(memcmp(&log->written[member], &log->read[member], sizeof(struct tally)) == 0,
               "the %u records that member %u wrote are not the %u that were read",
               log->written[member].count, member, log->read[member].count);
}
