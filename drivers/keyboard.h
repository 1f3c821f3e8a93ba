/* The PS/2 keyboard. It is polled, because the code that reads it runs with interrupts off. */
#pragma once

/* A key is named by what it types on a US keyboard without Shift, or by one of these. */
enum key {
    KEY_NONE,
    KEY_OTHER,
    KEY_CONTROL_C,
    KEY_UP,
    KEY_DOWN,
    KEY_RIGHT,
};

/* Returns the next key that was pressed, or KEY_NONE. Modifier keys such as Shift do not count. */
int keyboard_poll(void);
