/* check=on: verifies that page tables, frames, swap slots and the policy agree, or panics. */
#pragma once

void check_start(void);

/* Call this at every return to ring 3. At first it checks every time. Later it checks less often,
 * so that the checks do not take most of the run's time. */
void check_now_and_then(void);

/* Call when every process has ended. */
void check_for_leaks(void);
