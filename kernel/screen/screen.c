/* Slows the run down, and reads the keyboard. This happens in the middle of a fault or a tick. So
 * it waits with pit_doze(), during which no thread or handler runs and the clock is stopped. */
#include "kernel/screen/screen.h"
#include "drivers/keyboard.h"
#include "drivers/pit.h"
#include "drivers/power.h"
#include "drivers/vga.h"
#include "kernel/screen/map.h"
#include "kernel/screen/status.h"
#include "kernel/syscall/linux.h"
#include "mm/policy/common/registry.h"

#define SECOND      1000000
#define REFRESH_US  40000
#define CATCH_UP_US 60000 /* more than the longest doze */

#define STRING_SPEED  2
#define PROGRAM_SPEED 20
static const uint32_t speeds[] = {1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, FULL_SPEED};

static enum {
    OFF,
    RUNNING,
    PAUSED,
    TO_NEXT_FAULT,
    TO_NEXT_STEP,
    FINISHED,
} state;

static uint32_t speed;
static bool showing_log;
static uint64_t next_refresh, next_step; /* in microseconds */

static void refresh(void)
{
    char pace[24];
    format(pace, sizeof pace, speed >= FULL_SPEED ? "full speed" : "speed %u", speed);
    draw_title(state == PAUSED ? "PAUSED" : "", pace);
    draw_map();
    draw_status();
    draw_keys("Space pause   S next fault   Right next step   + - speed   L log   Q quit");
    if (showing_log)
        vga_show_log();
    else
        vga_show_canvas();
    next_refresh = real_microseconds() + REFRESH_US;
}

static void change_speed(bool faster)
{
    size_t above = 0, last = COUNT_OF(speeds) - 1;
    while (above < last && (faster ? speeds[above] <= speed : speeds[above] < speed))
        above++;
    speed = speeds[faster || above == 0 ? above : above - 1];
    next_step = 0;
}

static void obey(int key)
{
    if (key == ' ')
        state = state == PAUSED ? RUNNING : PAUSED;
    else if (key == 's' || key == '\n')
        state = TO_NEXT_FAULT;
    else if (key == KEY_RIGHT)
        state = TO_NEXT_STEP;
    else if (key == '+' || key == '=' || key == KEY_UP)
        change_speed(true);
    else if (key == '-' || key == KEY_DOWN)
        change_speed(false);
    else if (key == 'l')
        showing_log = !showing_log;
    else if (key == 'o')
        map_shows_owners = !map_shows_owners;
    else if (key == 'q' || key == KEY_CONTROL_C)
        stop_handler(EXIT_SIGNAL + SIGINT, "stopped from the keyboard");
}

static bool must_wait(void)
{
    return state == PAUSED || (state == RUNNING && real_microseconds() < next_step);
}

static void attend(void)
{
    if (!must_wait() && real_microseconds() < next_refresh)
        return;
    pit_stop_clock();
    refresh();
    do {
        int key = keyboard_poll();
        if (key != KEY_NONE) {
            obey(key);
            refresh();
        } else if (must_wait()) {
            pit_doze();
        }
    } while (must_wait());
    pit_resume_clock();
}

/* The run pauses at each fault. In a short string it also pauses at hits, and at ticks that change
 * something. */
static bool is_paced(const struct step *step)
{
    return step->kind == STEP_FAULT ||
           (is_short_string() && (step->kind == STEP_HIT || policy->on_tick));
}

static void hear_step(const struct step *step)
{
    if (state == FINISHED)
        return;
    if (is_paced(step) || state == TO_NEXT_STEP) {
        map_note_step(step);
        status_note_step(step);
    }
    if (state == TO_NEXT_STEP || (state == TO_NEXT_FAULT && step->kind == STEP_FAULT))
        state = PAUSED;
    if (state == RUNNING && is_paced(step) && speed < FULL_SPEED) {
        uint64_t now = real_microseconds();
        next_step = (next_step + CATCH_UP_US < now ? now : next_step) + SECOND / speed;
    } else if (state != RUNNING) {
        next_step = 0;
    }
    attend();
}

static void hear_event(const struct event *event)
{
    if (event->kind == EVENT_START) {
        attend();
    } else if (event->kind == EVENT_VICTIM) {
        map_note_victim(event->frame);
    } else if (event->kind == EVENT_END) {
        showing_log = false;
        refresh();
        state = FINISHED;
    }
}

void screen_start(void)
{
    static struct step_listener of_steps = {hear_step};
    static struct listener of_events = {hear_event};
    if (!options.screen)
        return;
    speed = options.speed ? options.speed : is_short_string() ? STRING_SPEED : PROGRAM_SPEED;
    state = option_given("speed") && options.speed == 0 ? PAUSED : RUNNING;
    add_step_listener(&of_steps);
    add_listener(&of_events);
}

static void wait_for_key(void)
{
    while (keyboard_poll() != KEY_NONE) /* drop the keys that were pressed during the run */
        ;
    vga_show_canvas();
    while (keyboard_poll() == KEY_NONE)
        pit_doze();
}

void screen_finish(unsigned status)
{
    if (state == FINISHED && status != EXIT_PANIC) {
        if (!options.host) /* if QEMU has an exit device, a script runs it and no key will come */
            leave_qemu(status);
        char ending[24];
        format(ending, sizeof ending, "exit %u", status);
        draw_title("FINISHED", ending);
        draw_keys("Press any key.");
        wait_for_key();
    }
    if (state != OFF)
        vga_show_log();
}
