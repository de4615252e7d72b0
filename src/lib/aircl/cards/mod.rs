//! Reading DECK and TAPE4.
