/* Looks for the mkswap signature in the first page of each disk. The kernel never writes to a disk
 * that does not have it. */
#include "mm/swap/area.h"
#include "drivers/ata.h"
#include "kernel/cpu/x86.h"
#include "lib/string.h"
#include "mm/kernel_memory.h"
#include "mm/swap/queue.h"

#define SIGNATURE     "SWAPSPACE2"
#define MAX_BAD_PAGES 637

/* The first page of a Linux swap area. */
struct swap_header {
    uint8_t boot_block[1024];
    uint32_t version, last_page, bad_page_count;
    uint8_t names_and_padding[500];
    uint32_t bad_pages[MAX_BAD_PAGES];
    uint8_t padding[2];
    char signature[sizeof SIGNATURE - 1];
};
_Static_assert(sizeof(struct swap_header) == PAGE_SIZE, "the signature ends the page");

static volatile enum {
    HEADER_AWAITED,
    HEADER_READ,
    HEADER_FAILED,
} header_state;

static void header_arrived(bool succeeded)
{
    header_state = succeeded ? HEADER_READ : HEADER_FAILED;
}

static bool read_header(struct swap_header *header)
{
    struct ata_request request = {.count = 1, .pages = {header}, .done = header_arrived};
    for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
        header_state = HEADER_AWAITED;
        ata_start(&request);
        while (header_state == HEADER_AWAITED)
            wait_for_interrupt();
        if (header_state == HEADER_READ)
            return true;
    }
    return false;
}

static struct swap_area check_area(const struct swap_header *header, uint32_t disk_pages)
{
    if (option_given("ata") && options.ata == ATA_DMA && !ata_uses_dma())
        bad_input("ata=dma, but this machine's disk controller has no DMA; use ata=pio");
    if (header->last_page == 0 || header->last_page >= disk_pages)
        bad_input("the swap disk has %u pages, but its signature gives page %u as the last; run "
                  "mkswap on it again",
                  disk_pages, header->last_page);

    return (struct swap_area){MIN(header->last_page + 1, MAX_SLOTS), header->bad_pages,
                              MIN(header->bad_page_count, MAX_BAD_PAGES)};
}

struct swap_area swap_area_open(void)
{
    const char *problem = NULL;
    struct swap_header *header = allocate(1, sizeof *header);
    for (unsigned position = 0; position < ATA_POSITIONS; position++) {
        uint32_t pages = ata_open(position, options.ata == ATA_DMA);
        if (pages == 0)
            continue;
        if (!read_header(header)) {
            problem = "the swap disk's first page cannot be read, so its signature is unknown";
        } else if (memcmp(header->signature, SIGNATURE, sizeof header->signature) != 0 ||
                   header->version != 1) {
            problem = "the disk has no swap signature, so it was left alone: prepare the whole "
                      "disk, not a partition, with mkswap -p 4096";
        } else {
            return check_area(header, pages);
        }
    }
    if (!problem && options.swap == SWAP_OPTIONAL)
        return (struct swap_area){.pages = 1};
    const char *obstacle = ata_obstacle();
    if (problem)
        bad_input("%s%s%s", problem, obstacle ? ". Besides, " : "", obstacle ? obstacle : "");
    bad_input("there is no swap disk%s%s", obstacle ? " within reach: " : ": ",
              obstacle ? obstacle : "attach an IDE disk prepared with mkswap");
}
