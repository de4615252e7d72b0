//! All the words that APT knows: those in the tables of definitions, statements and functions, and those listed here.
//!
//! A word may be added anywhere. It is not `reserved`, so it takes no name away from an old program.

use super::{arithmetic, define, statements};
use crate::diag::{Diagnostic, nearest};
use std::collections::HashSet;
use std::sync::LazyLock;

/// Statements about the program's structure, which are dealt with as it is read.
const STRUCTURE: [&str; 8] = ["IF", "JUMPTO", "LOOPST", "LOOPND", "MACRO", "TERMAC", "SYN", "LIBRY"];

/// Fixed-field words, after which the rest of the line is text.
pub const FIXED_FIELD: [&str; 7] = ["PARTNO", "PPRINT", "INSERT", "REMARK", "TITLES", "LETTER", "INCLUD"];

/// Statements that go to the postprocessor: IBM's, and those of the NBS manual.
const POSTPROCESSOR: &str = "AIR ARCSLP ASLOPE AUXFUN BREAK CAMERA CHECK CLAMP CLEARP CLPRNT CLRSRF COOLNT CORNFD COUPLE \
    CUTCOM CYCLE DELAY DELETE DISPLY DRAFT DRAWLI DRESS DWELL END FACEML GOCLER GOHOME HEAD IFRO INTCOD ISTOP LEADER LINTOL \
    LOAD LOADTL LOCKX LPRINT MACHIN MAGTAP MAXDPM MAXVEL MCHFIN MCHTOL MDEND MDWRIT MODE MOVETO NOPLOT NOPOST OPSKIP OPSTOP \
    ORIGIN OVPLOT PALLET PBS PENDWN PENUP PICKUP PITCH PIVOTZ PLABEL PLOT PLUNGE POSTN PPLOT PREFUN PROBX PROBY REGBRK RESET \
    RETRCT REVERS REWIND ROTABL ROTATE ROTHED SAFETY SELCTL SELECT SEQNO SET SLOWDN SPINDL STOP SWITCH THREAD TMARK TOOLNO \
    TRANS TURRET ULOCKX UNLOAD ZERO";

/// Words that come after the slash.
const MINOR: &str = "\
    3PT2SL 4PT1SL 5PT AAXIS ABSOL ADJUST ALL ANGLE ANTSPI ARC AT ATANGL AUTO AVOID BAXIS BCD BINARY BLACK BLUE BORE \
    BOTH BRKCHP CAM CANON CAXIS CCLW CENTER CHUCK CIRCUL CIRLIN CLEAR CLW COLLET CONST CROSS CSINK CUTANG DARK DASH \
    DECR DEEP DEPTH DIAMTR DITTO DOTTED DOWN DRAG DRILL DSTAN DWELL ENDARC FACE FAN FEDTO FLOOD FOURPT FRONT FULL \
    FUNOFY GAPLES GREEN GRID HIGH HOLDER HOMEPT IN INCH INCHES INCR INTENS INTERC INTOF INVERS IPM IPR KEYLCK LARGE \
    LAST LEAD LEFT LENGTH LIGHT LINCIR LINEAR LITE LOCK LOW MAIN MANOP MANUAL MAXIPM MAXRPM MED MEDIUM MILL MINUS \
    MIRROR MIST MM MMPM MMPR MODIFY MULTRD NEGX NEGY NEGZ NEUTRE NEUTRL NEXT NIXIE NODRAG NOMORE NORMAL NORMDS \
    NORMPS NOW NOX NOY NOZ OFF OMIT ON OPEN OPTION ORIENT OSETNO OUT PALLET PARAB PARLEL PART PAST PEN PERMIN PERPTO \
    PERREV PERSP PLUS POSX POSY POSZ PSTAN PTNORM PTSLOP RADIUS RAIL RANDOM RANGE RAPFED RAPOUT RAPTO REAM REAR RED \
    RETAIN RETURN REV RIGHT ROTREF RPM RTHETA RTRCTO SADDLE SAME SCALE SCRIBE SETANG SETOOL SFM SIDE SLOPE SMALL SMM \
    SOLID SPLINE START STEP TABLE TANDS TANON TANTO TAP TAPKUL THETAR THRU TIMES TLANGL TLCHG TLSET TO TOOL TPI \
    TRANSL TRAV TRFORM TURN TWOPT TYPE UNIT UP WAXIS XAXIS XCOORD XLARGE XSMALL XYPLAN XYROT XYVIEW XYZ YAXIS YCOORD \
    YLARGE YSMALL YZPLAN YZROT YZVIEW ZAXIS ZCOORD ZIGZAG ZLARGE ZSMALL ZXPLAN ZXROT ZXVIEW";

/// Words that people write for APT's, and that are too unlike them to be taken for typos.
const PLAIN_ENGLISH: &[(&str, &str)] = &[
    ("CW", "CLW"),
    ("CCW", "CCLW"),
    ("FEED", "FEDRAT"),
    ("GOFORWARD", "GOFWD"),
    ("INTERSECTION", "INTOF"),
    ("MOVE", "GOTO"),
    ("OF", "OFF"),
    ("PERPENDICULAR", "PERPTO"),
    ("SPEED", "SPINDL"),
    ("TANGENT", "TANTO"),
    ("TOOL", "LOADTL"),
];

static MAJORS: LazyLock<HashSet<&str>> = LazyLock::new(|| majors().collect());
static MINORS: LazyLock<HashSet<&str>> = LazyLock::new(|| minors().collect());

/// The words that can start a statement.
pub fn majors() -> impl Iterator<Item = &'static str> {
    statements::verbs().chain(STRUCTURE).chain(FIXED_FIELD).chain(POSTPROCESSOR.split(' '))
}

pub fn minors() -> impl Iterator<Item = &'static str> {
    // NEWMINOR stands in for a word that is added later, in the test of new words.
    MINOR.split(' ').chain(cfg!(test).then_some("NEWMINOR"))
}

pub fn is_major(word: &str) -> bool {
    MAJORS.contains(word)
}

pub fn is_structural(word: &str) -> bool {
    STRUCTURE.contains(&word) || FIXED_FIELD.contains(&word)
}

pub fn is_minor(word: &str) -> bool {
    MINORS.contains(word)
}

pub fn is_word(word: &str) -> bool {
    is_major(word)
        || is_minor(word)
        || define::find_type(word).is_some()
        || arithmetic::functions().any(|name| name == word)
}

/// For a word that starts a command and is not a verb. A type or a structural word cannot go to the postprocessor.
pub fn check_can_be_command(word: &str) -> Result<(), Diagnostic> {
    if define::find_type(word).is_some() {
        return Err(Diagnostic::error(format!("this {word} has no name")).help(format!("write NAME = {word}/…")));
    }
    if is_structural(word) {
        return Err(Diagnostic::error(format!("{word} is not understood here"))
            .help("it stands at the start of a statement of its own, and no macro variable can stand for it"));
    }
    Ok(())
}

fn from_plain_english(word: &str) -> Option<&'static str> {
    PLAIN_ENGLISH.iter().find(|pair| pair.0 == word).map(|pair| pair.1)
}

/// The command that an unknown word is likely meant for. TOLERANCE, which only starts like one, counts.
pub fn suggest_major(word: &str) -> Option<&'static str> {
    (from_plain_english(word).filter(|meant| is_major(meant))).or_else(|| nearest(word, majors())).or_else(|| {
        statements::verbs().filter(|verb| verb.len() > 3 && word.starts_with(verb)).max_by_key(|verb| verb.len())
    })
}

/// The minor word that an unknown one is likely meant for. A very short word is near to too many.
pub fn suggest_minor(word: &str) -> Option<&'static str> {
    let is_long = word.chars().filter(char::is_ascii_alphabetic).count() > 2;
    from_plain_english(word).filter(|meant| is_minor(meant)).or_else(|| nearest(word, minors()).filter(|_| is_long))
}
