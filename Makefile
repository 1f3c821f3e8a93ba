# `make help` lists the targets. Each part of the tree has its rules in a .mk file of its own.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

BUILD     ?= build
CACHE     ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/trap14
TOOLCHAIN ?= $(CACHE)/toolchain

installed = $(shell command -v '$(1)' 2>/dev/null)

ifndef HOST_CC
HOST_CC := $(if $(call installed,cc),cc,$(if $(call installed,clang),clang,cc))
endif

# The distribution's own Python sees the distribution's packages; the first on PATH may not.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)

# The cross-compiler: i686-elf from PATH or from `make toolchain`, or else Debian's, or else Clang.
ifndef CROSS
CROSS := $(strip $(or $(if $(call installed,i686-elf-gcc),i686-elf-), \
	$(shell [ ! -e '$(TOOLCHAIN)/complete' ] || echo '$(TOOLCHAIN)/bin/i686-elf-'), \
	$(if $(call installed,i686-linux-gnu-gcc),i686-linux-gnu-), \
	$(and $(call installed,clang),$(call installed,ld.lld),clang), i686-linux-gnu-))
endif

ifeq ($(CROSS),clang)
CROSS_CC        = clang --target=i686-linux-gnu
COMPILER_FLAGS  = -nostdlibinc
LINKER_FLAGS    = -fuse-ld=lld -Qunused-arguments
RUNTIME_SOURCES = tools/clang/arithmetic.c
else
CROSS_CC        = '$(CROSS)gcc'
# The last flags make i686-elf agree with the other compilers on int32_t, and on "/" in assembly.
COMPILER_FLAGS  = -fno-tree-loop-distribute-patterns -U__INT32_TYPE__ -D__INT32_TYPE__=int \
	-U__UINT32_TYPE__ -D__UINT32_TYPE__=unsigned -Wa,--divide
RUNTIME_LIBRARY = -lgcc
endif

# CI sets WERROR=1. Elsewhere a newer compiler's warnings must not break the build.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wno-missing-field-initializers \
	$(if $(WERROR),-Werror)
COMMON_CFLAGS = -std=gnu11 -O2 -g -I. -MMD -MP $(WARNINGS)
CROSS_CFLAGS  = $(COMMON_CFLAGS) -march=i686 -ffreestanding -fno-pic -fno-pie \
	-fno-stack-protector -fno-asynchronous-unwind-tables -fcf-protection=none $(COMPILER_FLAGS)
CROSS_LDFLAGS = -nostdlib -static -no-pie -Wl,--build-id=none -Wl,-z,noexecstack $(LINKER_FLAGS)

# Compiled into both the kernel and the simulator.
PORTABLE_SOURCES = $(filter-out lib/string.c, \
	$(wildcard lib/*.c mm/policy/*.c mm/policy/common/*.c mm/observe/*.c mm/replay/*.c))

# `make V=1` shows whole commands.
Q    = $(if $(V),,@)
show = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '  $(1) $@')

# Objects depend on this file, so that a change of compiler or flags rebuilds them.
SETTINGS = $(BUILD)/settings
$(SETTINGS): FORCE
	@mkdir -p $(@D)
	@echo '$(CROSS) $(HOST_CC) $(CROSS_CFLAGS)' | cmp -s - $@ || \
		echo '$(CROSS) $(HOST_CC) $(CROSS_CFLAGS)' >$@

.PHONY: all deps toolchain clean help FORCE

all: ## Build the kernel, the bundled programs, the simulator and the trap14 command

include $(wildcard */*.mk tools/*/*.mk)

deps: ## Install the Debian packages that building and running need; with web, the page's too
	@sh tools/setup/deps.sh run $(if $(filter web%,$(MAKECMDGOALS)),web)

toolchain: ## Build an i686-elf cross-compiler into a cache outside the checkout
	@sh tools/setup/toolchain.sh '$(TOOLCHAIN)'

clean: ## Remove what was built
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1:/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | \
		awk -F: '{ printf "  make %-10s %s\n", $$1, substr($$0, length($$1) + 2) }'

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
