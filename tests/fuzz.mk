# Fuzzing of everything that parses input, with libFuzzer, AddressSanitizer and UBSan.

FUZZ_CC      ?= clang
FUZZ_SECONDS ?= 10
FUZZ_TARGETS ?= options trace elf cpio

FUZZ       = $(BUILD)/fuzz
FUZZ_FLAGS = -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

fuzz_objects = $(patsubst %.c,$(FUZZ)/%.o,$(1))

$(FUZZ)/%.o: %.c $(SETTINGS) | fuzz-deps
	$(call show,FUZZCC)
	@mkdir -p $(@D)
	$(Q)$(FUZZ_CC) $(COMMON_CFLAGS) -O1 $(FUZZ_FLAGS) -c -o $@ $<

# The trace target puts a switch in front of the fast path, to compare it with the general one.
$(FUZZ)/tools/sim/trace/plain_lines.o: FUZZ_FLAGS += -Dread_plain_lines=real_read_plain_lines

# Choosing a policy needs the policies, and they need the simulator's frames.
$(FUZZ)/options: $(call fuzz_objects,$(filter mm/%,$(PORTABLE_SOURCES)) tools/sim/frames.c \
	tools/sim/paging.c tools/sim/access_time.c)
$(FUZZ)/trace: $(call fuzz_objects,$(wildcard tools/sim/trace/*.c tools/sim/state/*.c \
	tools/sim/tables/*.c))

$(FUZZ_TARGETS:%=$(FUZZ)/%): $(FUZZ)/%: $(FUZZ)/tests/fuzz/%.o \
		$(call fuzz_objects,tests/fuzz/platform.c $(filter lib/%,$(PORTABLE_SOURCES)))
	$(call show,FUZZLD)
	$(Q)$(FUZZ_CC) $(FUZZ_FLAGS) -o $@ $^ -lz

.PHONY: fuzz fuzz-deps $(FUZZ_TARGETS:%=fuzz-%)

fuzz: $(FUZZ_TARGETS:%=fuzz-%) ## Fuzz the parsers of options, traces, ELF and cpio; FUZZ_SECONDS= each

fuzz-deps:
	@if command -v apt-get >/dev/null; then tools/setup/deps.sh fuzz; fi

# A corpus stays in the build folder, so that each run goes on from the last.
$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: $(FUZZ)/%
	$(Q)$(PYTHON) tests/fuzz/seeds.py $* $<.corpus
	$(Q)$< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=60 -artifact_prefix=$<- \
		$<.corpus >$<.log 2>&1 || { grep -v '^#[0-9]' $<.log | tail -n 60; exit 1; }
	@echo "  FUZZ   $*: $$(tail -n 1 $<.log)"
