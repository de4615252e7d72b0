# Four tapes for one model: the upper and the lower side of each half.
#
#     make MACHINE=linuxcnc

.DELETE_ON_ERROR:
.SECONDARY:

MACHINE ?= bendix3
OUT ?= build

all: $(foreach side,upper lower,$(foreach half,right left,$(OUT)/$(side)-$(half).tap))

$(OUT)/%.cl: %.deck trainer.tape4
	mkdir -p $(@D)
	aircl $^ -o $@

$(OUT)/%-right.tap: $(OUT)/%.cl
	apt-post --machine $(MACHINE) --verify $< -o $@

$(OUT)/%-left.tap: $(OUT)/%.cl
	cl-transform --mirror y $< | apt-post --machine $(MACHINE) --verify -o $@

clean:
	rm -rf $(OUT)

.PHONY: all clean
