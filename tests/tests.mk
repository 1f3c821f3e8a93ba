# The tests and the linters.

.PHONY: test lint

test: all ## Run the tests; SLOW=1 or SLOW=all adds long ones, TESTS= passes arguments to pytest
	@if command -v apt-get >/dev/null; then tools/setup/deps.sh run test; fi
	TRAP14_BUILD='$(abspath $(BUILD))' $(PYTHON) -m pytest -q -n auto \
		$(if $(filter all,$(SLOW)),,-m 'not $(if $(SLOW),exhaustive,slow)') $(TESTS)

lint: ## Run the linters
	@PYTHON='$(PYTHON)' tools/setup/lint.sh
