# Short names for the CMake build. Each target first installs the Debian packages that it lacks.
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
# .ci/run turns this on. Elsewhere a newer compiler or library must not stop the build.
WERROR ?= OFF
STAGES = build $(if $(findstring QUINCUNX_VIEWER=OFF,$(CMAKE_FLAGS)),,viewer)

.PHONY: all demo test test-build test-integrations npm sanitize fuzz lint bench install clean

all:
	@scripts/install-packages.sh $(STAGES)
	@cmake -S . -B $(BUILD) --log-level=WARNING $(CMAKE_FLAGS)
	@cmake --build $(BUILD) --parallel $(JOBS) -- --no-print-directory

demo: all
	@scripts/install-packages.sh run
	@scripts/demo.sh $(BUILD)

test-build:
	@scripts/install-packages.sh $(STAGES) run test
	@$(MAKE) --no-print-directory all \
		CMAKE_FLAGS="-DQUINCUNX_TESTS=ON -DQUINCUNX_WERROR=$(WERROR) $(CMAKE_FLAGS)"

test: test-build
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

npm:
	@scripts/install-packages.sh build npm
	@scripts/install-node-modules.sh all
	node integrations/js/build.js $(BUILD)

# SUITES= picks some of tests/integrations, as in SUITES="three godot".
test-integrations: test-build npm
	@scripts/install-packages.sh integrations arm64 tcc windows
	WERROR=$(WERROR) tests/integrations/run.sh $(BUILD) $(SUITES)

sanitize:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)-sanitize CMAKE_FLAGS=-DQUINCUNX_SANITIZE=ON

fuzz: test-build
	tests/fuzz/run.sh $(BUILD)

lint: test-build
	@scripts/install-packages.sh lint
	scripts/lint.sh $(BUILD)

# FILE= names an equirect JPEG to measure on; ROWS= picks groups of rows.
bench: test-build npm
	@scripts/install-packages.sh bench
	/usr/bin/python3 tests/bench/bench.py --build $(BUILD) $(if $(FILE),--file "$(FILE)") $(ROWS)

install: all
	cmake --install $(BUILD)

clean:
	rm -rf $(BUILD) $(BUILD)-sanitize $(BUILD)-fuzz
