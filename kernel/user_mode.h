/* Switching between the kernel and ring 3. */
#pragma once

void user_mode_init(void);

/* Takes a new thread to ring 3. */
_Noreturn void process_enter_user(void);
