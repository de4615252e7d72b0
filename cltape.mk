# Rules for GNU make: a verified tape and a listing for each part on each machine, and a plot of each part.
# Set MACHINES, and then include this file. docs/install.md in cltape's manual describes the variables.
#
#     BUILD/PART.cl             from PART_DIR/PART.apt, .sgl, .cls, or .deck with .tape4
#     BUILD/PART.svg            also .png and .html
#     BUILD/MACHINE/PART.tap    with its listing, PART.lst
#     BUILD/MACHINE/PART.tape   the image for a punch

PART_DIR ?= .
MACHINE_DIR ?= .
BUILD ?= build
PLOTS ?= svg

cltape.kinds := apt sgl cls deck
cltape.sources := $(notdir $(wildcard $(addprefix $(PART_DIR)/*.,$(cltape.kinds))))
PARTS ?= $(sort $(basename $(cltape.sources)))
ifeq ($(strip $(PARTS)),)
$(error there are no parts in $(PART_DIR): set PART_DIR or PARTS before including cltape.mk)
endif

# A change of flags changes what is made.
cltape.makefiles := $(MAKEFILE_LIST)

cltape.machines_for = $(or $(MACHINES.$1),$(MACHINES),$(error no machine is named for $1: set MACHINES before including cltape.mk))
cltape.machines := $(sort $(MACHINES) $(foreach part,$(PARTS),$(call cltape.machines_for,$(part))))
cltape.tapes := $(foreach part,$(PARTS),$(patsubst %,$(BUILD)/%/$(part).tap,$(call cltape.machines_for,$(part))))
cltape.profile = $(wildcard $(MACHINE_DIR)/$1.toml)

cltape.twins = $(filter $(addprefix $1.,$(cltape.kinds)),$(cltape.sources))
$(foreach part,$(PARTS),$(if $(word 2,$(call cltape.twins,$(part))),\
    $(error $(call cltape.twins,$(part)) would make the same tape: rename one)))

# All that is made from a part's path.
cltape.products = $(addprefix $(BUILD)/$1.,cl svg png html) \
    $(foreach machine,$(cltape.machines),$(addprefix $(BUILD)/$(machine)/$1.,tap lst tape))

.PHONY: all paths tapes listings plots clean cltape-clean
.DELETE_ON_ERROR:

all: tapes listings plots
paths: $(PARTS:%=$(BUILD)/%.cl)
tapes: $(cltape.tapes)
listings: $(cltape.tapes:.tap=.lst)
plots: $(foreach form,$(PLOTS),$(PARTS:%=$(BUILD)/%.$(form)))

clean: cltape-clean
cltape-clean:
	@rm -f $(foreach part,$(PARTS),$(call cltape.products,$(part)) $(BUILD)/$(part).d $(cltape.machines:%=$(BUILD)/%/$(part).d))

# A file takes its name only when it is whole, and a failure anywhere in a pipeline fails its last stage. What is out
# of date goes first, so that a part with a mistake in it has no tape rather than yesterday's.
cltape.begin = @mkdir -p $(@D) && rm -f $(call cltape.products,$*)
cltape.flags = $(strip $($1) $(foreach name,$2,$($1.$(name))))
cltape.end = $(if $(FILTER.$*),| $(FILTER.$*) )-o $@

$(BUILD)/%.cl: $(PART_DIR)/%.apt $(cltape.makefiles)
	$(cltape.begin)
	apt-translate $(call cltape.flags,TRANSLATE_FLAGS,$*) --depfile $(@:.cl=.d) --dep-target $@ $< \
	    | apt-calc $(call cltape.flags,CALC_FLAGS,$*) $(cltape.end)

$(BUILD)/%.cl: $(PART_DIR)/%.sgl $(cltape.makefiles)
	$(cltape.begin)
	apt-translate --language siegel $(call cltape.flags,SIEGEL_FLAGS,$*) $< \
	    | apt-calc $(call cltape.flags,CALC_FLAGS,$*) $(cltape.end)

$(BUILD)/%.cl: $(PART_DIR)/%.cls $(cltape.makefiles)
	$(cltape.begin)
	cl-import $(call cltape.flags,IMPORT_FLAGS,$*) $< $(cltape.end)

$(BUILD)/%.cl: $(PART_DIR)/%.deck $(PART_DIR)/%.tape4 $(cltape.makefiles)
	$(cltape.begin)
	aircl $< $(<:.deck=.tape4) $(cltape.end)

define cltape.plot
$(BUILD)/%.$1: $(BUILD)/%.cl
	cl-plot $$(call cltape.flags,PLOT_FLAGS,$$*) $$< -o $$@
endef
$(foreach form,svg png html,$(eval $(call cltape.plot,$(form))))

define cltape.post
$(BUILD)/$1/%.tap $(BUILD)/$1/%.lst: $(BUILD)/%.cl $(call cltape.profile,$1)
	@mkdir -p $$(@D) && rm -f $(addprefix $(BUILD)/$1/$$*.,tap lst tape)
	apt-post --machine $(or $(call cltape.profile,$1),$1) --verify $$(call cltape.flags,POST_FLAGS,$1 $$*) $$< \
	    --depfile $(BUILD)/$1/$$*.d --listing $(BUILD)/$1/$$*.lst -o $(BUILD)/$1/$$*.tap

$(BUILD)/$1/%.tape: $(BUILD)/$1/%.tap
	tape-punch $$(call cltape.flags,PUNCH_FLAGS,$1 $$*) $$< -o $$@
endef
$(foreach machine,$(cltape.machines),$(eval $(call cltape.post,$(machine))))

-include $(wildcard $(patsubst %.apt,$(BUILD)/%.d,$(filter %.apt,$(cltape.sources))) $(cltape.tapes:.tap=.d))
