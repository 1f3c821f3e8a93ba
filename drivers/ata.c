/* Commands with 28-bit sector numbers, from ATA/ATAPI-6 (clause 9 gives the protocols).
 * The firmware has already chosen the disk's transfer speed. */
#include "drivers/ata.h"
#include "drivers/ide_channels.h"
#include "drivers/ide_dma.h"
#include "drivers/pic.h"
#include "drivers/pit.h"
#include "kernel/cpu/layout.h"
#include "kernel/cpu/x86.h"

#define SECTOR_WORDS     256
#define SECTORS_PER_PAGE 8

enum ata_register {
    DATA = 0,
    SECTOR_COUNT = 2,
    LBA_LOW = 3,
    LBA_MIDDLE = 4,
    LBA_HIGH = 5,
    DEVICE = 6,
    STATUS = 7, /* reading it acknowledges the interrupt */
    COMMAND = 7,
};

enum ata_status {
    ERROR = 0x01,
    DATA_REQUEST = 0x08,
    DEVICE_FAULT = 0x20,
    BUSY = 0x80,
    NOBODY = 0x7f, /* with no disk, all bits read as 1, except perhaps BUSY */
};

enum ata_command {
    READ_SECTORS = 0x20,
    WRITE_SECTORS = 0x30,
    READ_DMA = 0xc8,
    WRITE_DMA = 0xca,
    IDENTIFY = 0xec,
};

/* These are words of the answer to IDENTIFY, and their bits (8.15; ATA/ATAPI-7 added the sector
 * size). A word that older disks do not have is valid only if its top bits are 01. */
#define CAPABILITIES_WORD 49
#define CAN_DO_DMA        0x0100
#define CAN_DO_LBA        0x0200
#define SECTORS_WORD      60 /* two words; the value is always below 128 GiB */
#define COMMAND_SETS_WORD 83
#define CAN_DO_48_BITS    0x0400
#define ALL_SECTORS_WORD  100 /* four words */
#define SECTOR_SIZE_WORD  106
#define LONG_SECTORS      0x1000
#define VALIDITY_BITS     0xc000
#define VALID             0x4000

#define DEVICE_LBA       0xe0
#define DEVICE_SLAVE     0x10
#define POLL_PATIENCE_US 2000000

/* Values to write to the control port. Reading that port gives the status, and does not acknowledge
 * an interrupt. */
#define INTERRUPTS_ON  0x00
#define INTERRUPTS_OFF 0x02
#define RESET          0x04

void (*ata_intercept)(const struct ata_request *request, bool succeeded);

static unsigned ports, control, device;
static bool dma;
static const char *unfit_disk;

static const struct ata_request *active;
static uint32_t sectors_moved, ticks_unanswered;

/* After a command, or the choice of a device, the status takes 400 ns to become valid. Reading a
 * register takes at least 120 ns. */
static void wait_400_ns(void)
{
    for (int i = 0; i < 4; i++)
        in8(control);
}

/* Polls the disk, in the cases where it will not interrupt. Returns the status. */
static uint8_t wait_while_busy(void)
{
    wait_400_ns();
    uint64_t deadline = microseconds() + POLL_PATIENCE_US;
    for (;;) {
        bool late = microseconds() > deadline;
        uint8_t status = in8(control);
        if (!(status & BUSY) || (status & NOBODY) == NOBODY || late)
            return status;
    }
}

static bool data_is_requested(void)
{
    return (wait_while_busy() & (BUSY | ERROR | DATA_REQUEST)) == DATA_REQUEST;
}

/* The registers may be written only while no device is in the middle of a command (9.3). The boot
 * loader or an error can leave a device in that state, and it then needs a reset (9.2). The reset
 * signal must last 5 us, and the device needs another 2 ms afterwards. */
static void select_device(void)
{
    uint8_t status = wait_while_busy();
    if (status & (BUSY | DATA_REQUEST) && (status & NOBODY) != NOBODY) {
        out8(control, RESET);
        for (int i = 0; i < 13; i++)
            wait_400_ns();
        out8(control, INTERRUPTS_ON);
        for (int i = 0; i < 5000; i++)
            wait_400_ns();
        wait_while_busy();
    }
    out8(ports + DEVICE, device);
    wait_while_busy();
}

static void move_sector(uint16_t *words, bool write)
{
    for (int i = 0; i < SECTOR_WORDS; i++) {
        if (write)
            out16(ports + DATA, words[i]);
        else
            words[i] = in16(ports + DATA);
    }
}

static void move_next_sector(void)
{
    uint16_t *page = active->pages[sectors_moved / SECTORS_PER_PAGE];
    move_sector(page + sectors_moved % SECTORS_PER_PAGE * SECTOR_WORDS, active->write);
    sectors_moved++;
}

static void complete(bool succeeded)
{
    const struct ata_request *request = active;
    active = NULL;
    if (!succeeded)
        select_device();
    if (ata_intercept)
        ata_intercept(request, succeeded);
    else
        request->done(succeeded);
}

/* With PIO, the disk interrupts when a sector is ready to be read, or when one has been written. */
static void pio_interrupt(void)
{
    uint32_t sectors = active->count * SECTORS_PER_PAGE;
    wait_400_ns(); /* another device on the same line can interrupt at any moment */
    uint8_t status = in8(ports + STATUS);
    if (status & BUSY)
        return;
    if (status & (ERROR | DEVICE_FAULT)) {
        complete(false);
    } else if (sectors_moved == sectors) {
        complete(true);
    } else if (status & DATA_REQUEST) {
        move_next_sector();
        if (!active->write && sectors_moved == sectors)
            complete(true);
    }
}

/* With DMA, the disk interrupts only once, at the end of the command. */
static void dma_interrupt(void)
{
    enum dma_outcome outcome = ide_dma_finish();
    if (outcome == DMA_RUNNING)
        return;
    bool disk_failed = in8(ports + STATUS) & (ERROR | DEVICE_FAULT);
    complete(outcome == DMA_DONE && !disk_failed);
}

static void interrupt(struct trap_frame *trap)
{
    (void)trap;
    ticks_unanswered = 0;
    if (!active)
        in8(ports + STATUS);
    else if (dma)
        dma_interrupt();
    else
        pio_interrupt();
}

void ata_start(const struct ata_request *request)
{
    active = request;
    sectors_moved = ticks_unanswered = 0;
    if (dma)
        ide_dma_prepare(request->pages, request->count, request->write);

    uint32_t sector = request->first_page * SECTORS_PER_PAGE;
    out8(ports + DEVICE, device | sector >> 24);
    out8(ports + SECTOR_COUNT, request->count * SECTORS_PER_PAGE); /* 256 is written as 0 */
    out8(ports + LBA_LOW, sector);
    out8(ports + LBA_MIDDLE, sector >> 8);
    out8(ports + LBA_HIGH, sector >> 16);

    if (dma) {
        out8(ports + COMMAND, request->write ? WRITE_DMA : READ_DMA);
        ide_dma_start();
    } else {
        out8(ports + COMMAND, request->write ? WRITE_SECTORS : READ_SECTORS);
        if (request->write && data_is_requested())
            move_next_sector();
    }
}

static bool has_feature(uint16_t word, uint16_t bit)
{
    return (word & (VALIDITY_BITS | bit)) == (VALID | bit);
}

static uint32_t size_in_pages(const uint16_t *identity)
{
    bool large = has_feature(identity[COMMAND_SETS_WORD], CAN_DO_48_BITS);
    uint64_t sectors = 0;
    for (int i = large ? 3 : 1; i >= 0; i--)
        sectors = sectors << 16 | identity[(large ? ALL_SECTORS_WORD : SECTORS_WORD) + i];
    return (uint32_t)MIN(sectors / SECTORS_PER_PAGE, UINT32_MAX);
}

uint32_t ata_open(unsigned position, bool allow_dma)
{
    const struct ide_channel *channel = ide_channel(position / 2);
    if (!channel)
        return 0;
    if (control) /* the previous disk may share its interrupt line with this one */
        out8(control, INTERRUPTS_OFF);
    ports = channel->command_ports;
    control = channel->control_port;
    device = DEVICE_LBA | (position % 2 ? DEVICE_SLAVE : 0);
    select_device();
    out8(control, INTERRUPTS_ON);
    out8(ports + COMMAND, IDENTIFY); /* a CD-ROM drive refuses it */

    uint16_t identity[SECTOR_WORDS];
    bool present = data_is_requested();
    in8(ports + STATUS);
    if (!present)
        return 0;
    move_sector(identity, false);
    wait_while_busy();
    if (!(identity[CAPABILITIES_WORD] & CAN_DO_LBA) ||
        has_feature(identity[SECTOR_SIZE_WORD], LONG_SECTORS)) {
        unfit_disk = "a disk was passed over, because it does not offer 512-byte sectors by LBA";
        return 0;
    }

    dma = allow_dma && (identity[CAPABILITIES_WORD] & CAN_DO_DMA) && channel->dma_ports;
    if (dma)
        ide_dma_open(channel->dma_ports);
    irq_register(channel->irq, interrupt);
    return size_in_pages(identity);
}

const char *ata_obstacle(void)
{
    return unfit_disk ? unfit_disk : unfit_controller();
}

bool ata_is_busy(void)
{
    return active;
}

bool ata_uses_dma(void)
{
    return dma;
}

uint32_t ata_ticks_unanswered(void)
{
    return active ? ++ticks_unanswered : 0;
}
