# The bundled programs: every user/*.c becomes bin/NAME in the initrd.

USER_SOURCES  = $(wildcard user/lib/*.c) lib/format.c lib/random.c lib/string.c $(RUNTIME_SOURCES)
USER_START    = $(BUILD)/user/objects/user/lib/start.o
USER_LIBRARY  = $(USER_START) $(USER_SOURCES:%.c=$(BUILD)/user/objects/%.o)
USER_NAMES    = $(sort $(basename $(notdir $(wildcard user/*.c))))
USER_PROGRAMS = $(USER_NAMES:%=$(BUILD)/user/%)

# Unused functions are dropped, so that a program's code takes only the pages that it needs.
USER_CFLAGS = $(CROSS_CFLAGS) -ffunction-sections -fdata-sections
USER_LINK   = $(CROSS_CC) $(CROSS_LDFLAGS) -T user/lib/user.ld -Wl,--gc-sections \
	$(filter %.o,$^) $(RUNTIME_LIBRARY)

all: $(BUILD)/initrd.cpio

# For rules that make reads before this file.
.PHONY: user-library
user-library: $(USER_LIBRARY)

$(BUILD)/user/objects/%.o: %.c $(SETTINGS)
	$(call show,CC)
	@mkdir -p $(@D)
	$(Q)$(CROSS_CC) $(USER_CFLAGS) -c -o $@ $<

$(BUILD)/user/objects/%.o: %.S $(SETTINGS)
	$(call show,AS)
	@mkdir -p $(@D)
	$(Q)$(CROSS_CC) $(USER_CFLAGS) -c -o $@ $<

# The debuggers read the first copy. The guest gets the second, which has no line numbers.
$(USER_PROGRAMS): $(BUILD)/user/%: $(BUILD)/user/objects/user/%.o $(USER_LIBRARY) \
		user/lib/user.ld user/user.mk
	$(call show,LD)
	@mkdir -p $(BUILD)/user/bin
	$(Q)$(USER_LINK) -o $@
	$(Q)$(USER_LINK) -o $(BUILD)/user/bin/$* -Wl,--strip-debug

$(BUILD)/user/torture: $(addprefix $(BUILD)/user/objects/user/torture/,model.o operations.o table.o \
	handlers.o sharing.o crowd.o records.o truncation.o)

$(BUILD)/user/arena: $(patsubst %.c,$(BUILD)/user/objects/%.o,$(wildcard user/arena/*.c))

# The folder user/ is a prerequisite so that a program which was deleted leaves the archive too.
$(BUILD)/initrd.cpio: $(USER_PROGRAMS) user/.
	$(call show,CPIO)
	$(Q)PYTHONPATH=tools $(PYTHON) -B tools/setup/make_initrd.py $@ $(BUILD)/user \
		$(USER_NAMES:%=bin/%)
