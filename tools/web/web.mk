# The web page, and the script of the --html reports. Only the page needs npm and Clang.

WEB         = $(BUILD)/web
WEB_CC     ?= clang
WEB_SOURCES := $(wildcard tools/web/*/*.ts tools/web/*/*.css tools/web/*/*.html)

# A report is drawn with npm's pinned packages once `make web` has fetched them, and until then
# with the distribution's. With neither, the rest is built all the same, and --html says so.
all: $(BUILD)/report.html

$(BUILD)/report.html: $(WEB_SOURCES) tools/web/report/assemble.py \
		$(wildcard $(WEB)/installed /usr/bin/esbuild /usr/share/nodejs/d3-scale)
	$(call show,BUNDLE)
	@mkdir -p $(@D)
	$(Q)$(PYTHON) tools/web/report/assemble.py $(WEB)/node_modules $@

.PHONY: web web-packages web-lint

web: $(BUILD)/trap14.html ## Build the kernel into one offline page, build/trap14.html

web-packages: $(WEB)/installed ## Fetch the npm packages that draw reports and the page

$(WEB)/installed: tools/web/package.json tools/web/package-lock.json
	@command -v npm >/dev/null || \
		{ echo 'This needs Node.js 18 or later, with npm: make deps web' >&2; exit 1; }
	$(call show,NPM)
	@mkdir -p $(@D)
	$(Q)cp $^ $(@D) && cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund >/dev/null
	@touch $@

# The checkers look for packages above the sources, so they are given a copy of these.
web-lint: $(WEB)/installed
	$(Q)rm -rf $(WEB)/checked && cp -R tools/web $(WEB)/checked
	$(Q)cd $(WEB)/checked && ../node_modules/.bin/tsc && ../node_modules/.bin/eslint --max-warnings 0

WASM_FLAGS   = --target=wasm32-wasi $(if $(WASI_SYSROOT),--sysroot='$(WASI_SYSROOT)') -O2
WASM_CFLAGS  = -std=gnu11 -I. -Itools/web/wasi -MMD -MP -Dcalloc=fresh_calloc \
	-Wno-deprecated-declarations -Wno-pointer-bool-conversion
WASM_OBJECTS = $(patsubst %.c,$(WEB)/sim/%.o,$(SIM_SOURCES) tools/web/wasi/stand_ins.c \
	tools/web/wasi/own_policies.c)

$(WEB)/compiler-works:
	@mkdir -p $(@D)
	@echo 'int main(void) { return 0; }' | $(WEB_CC) $(WASM_FLAGS) -x c -o $@ - || { echo \
		'The page needs Clang for WebAssembly, with wasi-libc: make deps web' >&2; exit 1; }

$(WEB)/sim/%.o: %.c | $(WEB)/compiler-works
	$(call show,WASMCC)
	@mkdir -p $(@D)
	$(Q)$(WEB_CC) $(WASM_FLAGS) $(WASM_CFLAGS) -c -o $@ $<

$(WEB)/simulator.wasm: $(WASM_OBJECTS) mm/policy/.
	$(call show,WASMLD)
	$(Q)$(WEB_CC) $(WASM_FLAGS) -s -Wl,--stack-first,-z,stack-size=1048576 -o $@ $(WASM_OBJECTS)

# The compiler in the page, its C library, and the functions that compiled code calls by itself.
$(WEB)/tcc/tcc.wasm: tools/web/compiler/build-parts.sh $(wildcard tools/web/compiler/tcc/*) \
		$(if $(TCC_SOURCE),FORCE) | $(WEB)/compiler-works
	$(Q)sh $< '$(CACHE)' $(WEB) $(WEB_CC) $(WASM_FLAGS)

PAGE_RUNTIME = $(patsubst %,$(WEB)/runtime/%.o,tools/clang/arithmetic.c \
	$(wildcard tools/web/compiler/runtime/*.[cS]))

$(WEB)/runtime/%.o: % $(SETTINGS)
	$(call show,CC)
	@mkdir -p $(@D)
	$(Q)$(CROSS_CC) $(CROSS_CFLAGS) -fno-omit-frame-pointer -c -o $@ $<

$(WEB)/kernel-sources: $(BUILD)/trap14.elf
	@mkdir -p $(@D)
	@echo $(KERNEL_SOURCES) >$@

$(WEB)/assemble.mjs: $(filter %.ts,$(WEB_SOURCES)) $(WEB)/installed
	$(Q)$(WEB)/node_modules/.bin/esbuild tools/web/assemble/main.ts --bundle --platform=node \
		--format=esm --packages=external --log-level=warning --outfile=$@

WEB_PARTS = $(WEB_SOURCES) $(WEB)/simulator.wasm $(BUILD)/trap14.elf $(BUILD)/initrd.cpio \
	$(WEB)/tcc/tcc.wasm $(PAGE_RUNTIME) $(WEB)/kernel-sources \
	tools/web/compiler/runtime/built_in.h $(wildcard tools/web/examples/*.c) tools/web/NOTICE

$(BUILD)/trap14.html: $(WEB)/assemble.mjs $(WEB_PARTS) $(BUILD)/trap14-sim
	$(call show,PAGE)
	$(Q)node $(WEB)/assemble.mjs $(BUILD)
