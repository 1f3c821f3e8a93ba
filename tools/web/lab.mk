# The template of a lab's page. It is made from the same parts as the ordinary page.

web: $(BUILD)/web/lab.html

$(BUILD)/web/lab.html: $(BUILD)/trap14.html
	$(call show,PAGE)
	$(Q)$(WEB)/node_modules/.bin/esbuild tools/web/lab/assemble.ts --bundle --platform=node \
		--format=esm --packages=external --log-level=warning --outfile=$(WEB)/lab.mjs
	$(Q)node $(WEB)/lab.mjs $(BUILD)
