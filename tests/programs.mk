# Programs that only the tests run: ordinary static Linux programs, and no part of `all`. Tests ask
# for them in parallel, so each appears whole or not at all.

LINUX_CC ?= i686-linux-gnu-gcc
TEST_LINK  = $(LINUX_CC) -std=gnu11 -D_GNU_SOURCE -O1 -g $(WARNINGS) -o $@.$$$$
TEST_PLACE = mv -f $@.$$$$ $@

TEST_CASES = $(addprefix $(BUILD)/tests/,stack mappings residence processes files cpu_state \
	hostile_cpu hostile_calls greedy handlers hostile_frames waiting mapped_files shared_pages \
	hostile_files folders flags limits pipes proc_figures)

$(TEST_CASES): tests/programs/cases.c $(wildcard tests/programs/*.h)

$(BUILD)/tests/%: tests/programs/%.c
	@mkdir -p $(@D)
	$(Q)$(TEST_LINK) -static $(filter %.c,$^) -lm && $(TEST_PLACE)

$(BUILD)/tests/%: tests/programs/%.S
	@mkdir -p $(@D)
	$(Q)$(TEST_LINK) -static -nostdlib $< && $(TEST_PLACE)

$(BUILD)/tests/%-pie: tests/programs/%.c
	@mkdir -p $(@D)
	$(Q)$(TEST_LINK) -static-pie $< -lm && $(TEST_PLACE)

$(BUILD)/tests/%-musl: tests/programs/%.c
	@mkdir -p $(@D)
	$(Q)root=$$(tools/setup/i386-packages.sh musl-dev) && lib=$$root/usr/lib/i386-linux-musl && \
		$(TEST_LINK) -static -nostdlib -nostdinc -isystem "$$root/usr/include/i386-linux-musl" \
			"$$lib/crt1.o" "$$lib/crti.o" $< "$$lib/libc.a" -lgcc "$$lib/crtn.o" && $(TEST_PLACE)
