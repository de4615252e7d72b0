//! `cltape::text`, as it was released.

use cltape::text::decode;

const _: fn(&[u8]) -> String = decode;

#[test]
fn windows_text_is_decoded() {
    assert_eq!(decode(b"$$ 90\xb0\r\nFINI\r\n\r\n"), "$$ 90°\nFINI\n");
}
