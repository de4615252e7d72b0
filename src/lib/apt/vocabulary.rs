//! The words that APT knows, beyond those that the tables of definitions, verbs and functions hold.

use super::{define, run};
use std::collections::HashSet;
use std::sync::LazyLock;

/// Statements about the program's own shape, which are dealt with as it is read.
const STRUCTURE: &str =
    "IF JUMPTO LOOPST LOOPND MACRO TERMAC SYN LIBRY INCLUD PARTNO PPRINT INSERT REMARK TITLES LETTER";

/// Statements that go to the postprocessor: IBM's, and those of the NBS manual.
const POSTPROCESSOR: &str = "AIR ARCSLP ASLOPE AUXFUN BREAK CAMERA CHECK CLAMP CLEARP CLPRNT CLRSRF CLTV COOLNT CORNFD COUPLE \
    CUTCOM CYCLE DELAY DELETE DISPLY DRAFT DRAWLI DRESS DWELL END FACEML GOCLER GOHOME HEAD IFRO INTCOD ISTOP LEADER LINTOL \
    LOAD LOADTL LOCKX LPRINT MACHIN MAGTAP MAXDPM MAXVEL MCHFIN MCHTOL MDEND MDWRIT MODE MOVETO NOPLOT NOPOST OPSKIP OPSTOP \
    ORIGIN OVPLOT PBS PENDWN PENUP PICKUP PITCH PIVOTZ PLABEL PLOT PLUNGE POSTN PPLOT PREFUN PROBX PROBY PTONLY REGBRK RESET \
    RETRCT REVERS REWIND ROTABL ROTATE ROTHED SAFETY SELCTL SELECT SEQNO SET SLOWDN SPINDL STOP SWITCH THREAD TMARK TOOLNO \
    TRANS TURRET ULOCKX UNLOAD ZERO";

/// Words that come after the slash.
const MINOR: &str = "3PT2SL 4PT1SL 5PT AAXIS ADJUST ALL ANGLE ARC AT ATANGL AUTO AVOID BAXIS BORE BOTH BRKCHP CANON CAXIS CCLW \
    CENTER CLEAR CLW CONST CROSS CSINK CUTANG DECR DEEP DEPTH DIAMTR DOWN DRILL DSTAN DWELL FACE FEDTO FLOOD FOURPT FRONT FULL \
    FUNOFY HIGH IN INCH INCHES INCR INTERC INTOF INVERS IPM IPR LARGE LAST LEFT LENGTH LINEAR LOCK LOW MANUAL MAXIPM MAXRPM \
    MEDIUM MILL MINUS MIRROR MIST MM MMPM MMPR MODIFY NEGX NEGY NEGZ NEUTRL NEXT NOMORE NORMAL NORMDS NORMPS NOW NOX NOY NOZ \
    OFF OMIT ON OPTION ORIENT OSETNO OUT PARLEL PAST PERMIN PERPTO PERREV PLUS POSX POSY POSZ PSTAN PTNORM PTSLOP RADIUS RANDOM \
    RANGE RAPTO REAM REAR RETAIN REV RIGHT ROTREF RPM RTHETA RTRCTO SAME SCALE SETOOL SFM SLOPE SMALL SMM SPLINE START STEP \
    TANTO TAP TAPKUL THETAR THRU TIMES TO TOOL TPI TRANSL TRFORM TWOPT UNIT UP XAXIS XCOORD XLARGE XSMALL XYPLAN XYROT XYZ \
    YAXIS YCOORD YLARGE YSMALL YZPLAN YZROT ZAXIS ZCOORD ZLARGE ZSMALL ZXPLAN ZXROT";

static MAJORS: LazyLock<HashSet<&str>> = LazyLock::new(|| majors().collect());
static MINORS: LazyLock<HashSet<&str>> = LazyLock::new(|| minors().collect());

/// The words that can start a statement.
pub fn majors() -> impl Iterator<Item = &'static str> {
    run::verbs().chain(STRUCTURE.split(' ')).chain(POSTPROCESSOR.split(' '))
}

pub fn minors() -> impl Iterator<Item = &'static str> {
    MINOR.split(' ')
}

pub fn is_major(word: &str) -> bool {
    MAJORS.contains(word)
}

pub fn is_structural(word: &str) -> bool {
    STRUCTURE.split(' ').any(|known| known == word)
}

pub fn is_minor(word: &str) -> bool {
    MINORS.contains(word)
}

pub fn is_word(word: &str) -> bool {
    is_major(word) || is_minor(word) || define::kind(word).is_some() || run::functions().any(|name| name == word)
}
