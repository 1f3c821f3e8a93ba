/* Under the trap14 command each channel has its own serial port. Otherwise the log and the programs
 * share COM1 and the screen. */
#include "kernel/console.h"
#include "drivers/printer.h"
#include "drivers/serial.h"
#include "drivers/vga.h"
#include "lib/options.h"
#include "lib/output.h"

#define INPUT_PORT 3 /* COM4 */

static bool line_is_open, asked;

static void write_channel(enum channel channel, const char *bytes, size_t length)
{
    if (!options.host && channel == CHANNEL_PROGRAM)
        channel = CHANNEL_LOG;
    if (length == 0 || (channel == CHANNEL_EVENTS && !options.host && !options.events))
        return;
    if (channel == INPUT_PORT && options.live_input)
        printer_write(bytes, length); /* Bochs's serial port cannot both read and write a file */
    else
        serial_write(channel, bytes, length);
    if (channel != CHANNEL_LOG)
        return;
    line_is_open = bytes[length - 1] != '\n';
    if (!options.host || options.screen)
        vga_write(bytes, length);
}

void console_init(void)
{
    serial_init();
    output_writer = write_channel;
}

void console_fresh_line(void)
{
    if (line_is_open)
        print("\n");
}

/* The host reads its own input only when we ask. It first answers with a length, in two bytes. It
 * sends the data when we ask a second time. By then we are reading the port in a loop, so the
 * port's buffer cannot overflow. */
int32_t console_receive(char *ring, uint32_t ring_size, uint32_t position)
{
    static const char request[] = "{\"event\":\"input\"}\n";
    if (!asked) {
        serial_listen(INPUT_PORT);
        write_channel(CHANNEL_EVENTS, request, sizeof request - 1);
    }
    asked = !serial_has_input(INPUT_PORT);
    if (asked)
        return -1;

    uint32_t length = serial_read(INPUT_PORT);
    length |= (uint32_t)serial_read(INPUT_PORT) << 8;
    if (length)
        write_channel(CHANNEL_EVENTS, request, sizeof request - 1);
    for (uint32_t i = 0; i < length; i++)
        ring[(position + i) % ring_size] = (char)serial_read(INPUT_PORT);
    return (int32_t)length;
}

bool console_awaits_input(void)
{
    return asked;
}
