/* Tells the columns of a table by the words in their headings. */
#include "tools/sim/tables/headings.h"
#include "lib/string.h"

#include <ctype.h>
#include <strings.h>

enum {
    IN_STATE = 1 << STATE_TABLE,
    IN_TLB = 1 << TLB_TABLE,
    IN_SEGMENTS = 1 << SEGMENT_TABLE,
    IN_MAPS = 1 << PAGE_TABLE | IN_TLB,
    IN_PAGING = IN_STATE | IN_MAPS,
    IN_TRANSLATION = IN_MAPS | IN_SEGMENTS,
    IN_ALL = IN_STATE | IN_TRANSLATION,
};

/* A word may be several of these run together, as in LASTREF or 页框号. */
static const struct {
    unsigned tables, meaning;
    const char *words;
} keywords[] = {
    {IN_PAGING, SAYS(PAGE), "page pages pg vpn 页 页面 頁 ページ"},
    {IN_PAGING, SAYS(FRAME), "frame frames pfn ppn physical 框 帧 块 物理 主存 内存"},
    {IN_ALL, SAYS(PROCESS), "pid process 进程"},
    {IN_ALL, SAYS(LOADED), "load loaded loading arrival arrived 装入 调入"},
    {IN_ALL, SAYS(USED), "last latest recent recently 上次 最近 最后"},
    {IN_ALL, SAYS(R_BIT), "r u a ref reference referenced use used access accessed 访问 引用 使用"},
    {IN_ALL, SAYS(M_BIT), "m d mod modify modified dirty changed written 修改 脏"},
    {IN_ALL, SAYS(PRESENT), "v valid invalid present resident 有效 存在 状态"},
    {IN_STATE, SAYS(HAND), "hand pointer 指针"},
    {IN_STATE, SAYS(NOW), "now current 当前"},
    {IN_ALL, SAYS_TIME, "time timestamp when 时间 时刻"},
    {IN_ALL, SAYS_BIT, "bit flag 位"},
    {IN_ALL, SAYS_NOTHING,
     "number num no nr id virtual logical of at in is the most clock points to ms tick ticks "
     "号 虚 虚拟 逻辑"},

    {IN_MAPS, SAYS(PAGE), "vp virt"},
    {IN_MAPS, SAYS(FRAME), "pp pf fn rpn phys real block 实"},
    {IN_MAPS, SAYS_ADDRESS, "address addr 地址"},
    {IN_MAPS, SAYS_MEMORY, "memory ram"},
    {IN_MAPS, SAYS_TIME, "since"},
    {IN_TLB, SAYS(SET), "set tlbi 组"},
    {IN_TLB, SAYS(TAG), "tag tlbt 标记"},
    {IN_SEGMENTS, SAYS(SEGMENT), "segment seg 段"},
    {IN_SEGMENTS, SAYS(BASE), "base start starting 基 始 起始 首"},
    {IN_SEGMENTS, SAYS(LENGTH), "length len limit size bound bounds 长 长度 限长"},
    {IN_SEGMENTS, SAYS_NOTHING, "address addr physical bytes register 址 地址 内存 主存"},
    {IN_TRANSLATION, SAYS(PROCESS), "asid proc"},
    {IN_TRANSLATION, SAYS(PRESENT), "p absent presence validity residence status out"},
    {IN_TRANSLATION, SAYS(INDEX), "index idx"},
    {IN_TRANSLATION, SAYS(ENTRY), "entry way slot row"},
    {IN_TRANSLATION, SAYS_NOTHING, "tlb or on disk hex binary decimal"},
};

static const struct {
    const char *name, *columns;
    unsigned keys;
} kinds[] = {
    [STATE_TABLE] = {"state table", "Page, Frame, Loaded, Last used, R, M, Process, Valid and Hand",
                     SAYS(PAGE) | SAYS(FRAME)},
    [PAGE_TABLE] = {"page table", "Page, Frame, Valid and Process", SAYS(PAGE) | SAYS(FRAME)},
    [TLB_TABLE] = {"TLB table", "Set, Tag, Page, Frame, Valid and Process",
                   SAYS(PAGE) | SAYS(FRAME) | SAYS(TAG)},
    [SEGMENT_TABLE] = {"segment table", "Segment, Base, Length and Valid",
                       SAYS(SEGMENT) | SAYS(BASE) | SAYS(LENGTH)},
};

const char *table_name(enum table_kind kind)
{
    return kinds[kind].name;
}

const char *column_names(enum table_kind kind)
{
    return kinds[kind].columns;
}

unsigned key_roles(enum table_kind kind)
{
    return kinds[kind].keys;
}

const char *role_name(enum role role)
{
    static const char *const names[ROLES] = {
        [PAGE] = "page",       [FRAME] = "frame",       [PROCESS] = "process",
        [R_BIT] = "R bit",     [LOADED] = "load time",  [USED] = "time of last use",
        [M_BIT] = "M bit",     [PRESENT] = "valid bit", [HAND] = "hand",
        [NOW] = "time",        [SET] = "set",           [TAG] = "tag",
        [SEGMENT] = "segment", [BASE] = "base",         [LENGTH] = "length",
        [INDEX] = "index",     [ENTRY] = "entry"};
    return names[role];
}

/* The length of the longest keyword that starts here, or 0. */
static size_t find_keyword(enum table_kind kind, const char *at, unsigned *meaning)
{
    size_t longest = 0, length;
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (!(keywords[i].tables & 1u << kind))
            continue;
        for (const char *word = keywords[i].words; *word; word += length + (word[length] == ' ')) {
            length = strcspn(word, " ");
            if (length > longest && strncasecmp(at, word, length) == 0)
                longest = length, *meaning = keywords[i].meaning;
        }
    }
    return longest;
}

unsigned meanings_of(enum table_kind kind, const struct cell *cells, unsigned count)
{
    unsigned all = 0;
    for (const struct cell *cell = cells; cell < cells + count; cell++) {
        unsigned found = 0;
        for (const char *at = cell->text; *at && !(found & SAYS_OTHER);) {
            unsigned meaning = ispunct((uint8_t)*at) ? SAYS_NOTHING : SAYS_OTHER;
            size_t length = find_keyword(kind, at, &meaning);
            at += MAX(1, length);
            found |= meaning;
        }
        all |= found & SAYS_OTHER ? SAYS_OTHER : found;
    }
    return all & ~SAYS_NOTHING;
}

enum role role_of(enum table_kind kind, const struct cell *cells, unsigned count)
{
    /* What else a heading may say, as "Page frame" and "Time loaded" do. */
    static const unsigned allowed[ROLES] = {
        [PAGE] = SAYS(INDEX),    [FRAME] = SAYS(PAGE) | SAYS(INDEX) | SAYS_MEMORY,
        [LOADED] = SAYS_TIME,    [USED] = SAYS_TIME,
        [NOW] = SAYS_TIME,       [R_BIT] = SAYS_BIT,
        [M_BIT] = SAYS_BIT,      [PRESENT] = SAYS_BIT,
        [HAND] = SAYS_BIT,       [SET] = SAYS(INDEX),
        [TAG] = SAYS(PAGE),      [BASE] = SAYS(SEGMENT),
        [LENGTH] = SAYS(SEGMENT)};
    unsigned meanings = meanings_of(kind, cells, count);
    if ((meanings & ~SAYS_TIME & ~SAYS(USED)) == SAYS(R_BIT) && meanings != SAYS(R_BIT))
        return USED; /* "Time referenced", "Last use" */
    if (meanings == SAYS_MEMORY)
        return PRESENT;
    for (enum role role = PAGE; role < ROLES; role++)
        if ((meanings & ~allowed[role]) == SAYS(role))
            return role;
    return NO_ROLE;
}
