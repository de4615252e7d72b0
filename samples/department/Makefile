# An NC department: `make -j` gives a verified tape and a listing for each part on each machine, and plots.

PART_DIR = parts
MACHINE_DIR = machines
MACHINES = vf2 linuxcnc
PLOTS = svg html
TRANSLATE_FLAGS = -I library --strict

# The spacer is also made on the old tape machine, and here from thicker stock than it was drawn for.
MACHINES.spacer = $(MACHINES) bendix3
TRANSLATE_FLAGS.spacer = -D PLATE=0.375

# The CAM system wrote the slot in millimetres, along the other axis.
FILTER.slot = cl-transform --units inch --rotate z,-90

# The rules are at the top of this source tree, or else installed with the tools.
TOOLS := $(dir $(shell command -v apt-post))
include $(firstword $(wildcard ../../cltape.mk $(TOOLS)../include/cltape.mk) cltape.mk)
