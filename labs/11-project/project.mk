# The term project's kernel: vm/ and given/ stand in for mm/. The Makefile of the project's tree
# reads this first.

BUILD ?= build
PAGER  = vm

kernel_objects = $(patsubst %,$(BUILD)/kernel/%.o,$(basename $(1)))

GIVEN_SOURCES = $(sort $(filter-out lib/references.c lib/refs_reader.c lib/tlb.c, $(wildcard boot/*.[cS] \
	drivers/*.c kernel/*.c kernel/*/*.[cS] lib/*.c mm/space/*.c mm/swap/*.c \
	labs/11-project/given/*.c))) $(RUNTIME_SOURCES)
GIVEN_OBJECTS = $(call kernel_objects,$(GIVEN_SOURCES))
override KERNEL_OBJECTS = $(GIVEN_OBJECTS) $(BUILD)/pager.o

# The pager becomes one object, of which the kernel sees only the functions in pager.h. So the pager
# may use any other name. The folder is a prerequisite so that a deleted file leaves the kernel too.
$(BUILD)/pager.o: $(call kernel_objects,$(sort $(wildcard $(PAGER)/*.c))) $(wildcard $(PAGER)/.)
	$(call show,LD)
	$(Q)$(CROSS_CC) $(CROSS_LDFLAGS) -r -o $@ $(filter %.o,$^)
	$(Q)$(PYTHON) tools/trap14/lab/private_names.py $@ labs/11-project/pager.h

# kernel.mk names this folder, which the grader's copy of the tree lacks.
mm/policy/.:

# For the grader: how to add a student's files to the kernel's objects.
.SECONDEXPANSION:
recipe: $$(GIVEN_OBJECTS)
	@printf '%s\n' "$(CROSS_CC)" '$(KERNEL_CFLAGS)' '$(CROSS_LDFLAGS)' '$(RUNTIME_LIBRARY)' \
		'$(GIVEN_OBJECTS)' '' '' >$@
