# The rig of test_policy_rig.py: the simulator's objects around other frames.

RIG_SOURCES = tests/policy_rig.c tools/sim/host.c \
	$(filter-out mm/observe/% mm/replay/%, $(PORTABLE_SOURCES))

test: $(BUILD)/tests/policy-rig

$(BUILD)/tests/policy-rig: $(RIG_SOURCES:%.c=$(BUILD)/sim/%.o) mm/policy/.
	$(call show,HOSTLD)
	@mkdir -p $(@D)
	$(Q)$(SIM_LINK)
