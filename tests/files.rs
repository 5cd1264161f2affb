//! Decoding, encoding, reading and writing files.

use std::fs;

use foresee::store::encoding::{DecodeError, TextFormat, decode, encode, with_lf};
use foresee::store::file::{read_stream, read_text, write_atomic};

const GRAMMAR: &str = "S → a S b\n  | ε\n";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn a_file_is_saved_as_it_came() {
    let (marked, crlf) = (format!("\u{feff}{GRAMMAR}"), GRAMMAR.replace('\n', "\r\n"));
    let french = "# une règle répétée\nrègle -> é règle\n";
    let russian = "выражение -> выражение + слагаемое | слагаемое\n";
    let japanese = "# これは式の文法です\n式 → 式 + 項 | ε\n";
    let files = [
        (GRAMMAR.into(), GRAMMAR, false),
        (marked.clone().into_bytes(), GRAMMAR, false),
        (crlf.clone().into_bytes(), GRAMMAR, false),
        (GRAMMAR.replace('\n', "\r").into_bytes(), GRAMMAR, false),
        (utf16(&marked, u16::to_le_bytes), GRAMMAR, false),
        (utf16(&marked, u16::to_be_bytes), GRAMMAR, false),
        (utf16(&crlf, u16::to_le_bytes), GRAMMAR, true),
        (utf16(GRAMMAR, u16::to_be_bytes), GRAMMAR, true),
        (
            encoding_rs::WINDOWS_1252.encode(french).0.into(),
            french,
            true,
        ),
        (
            encoding_rs::WINDOWS_1251.encode(russian).0.into(),
            russian,
            true,
        ),
        (
            encoding_rs::SHIFT_JIS.encode(japanese).0.into(),
            japanese,
            true,
        ),
        (Vec::new(), "", false),
    ];
    for (bytes, text, is_guess) in files {
        let decoded = decode(bytes.clone()).unwrap();
        assert_eq!(
            (&*with_lf(&decoded.text), decoded.note.is_some()),
            (text, is_guess)
        );
        let stored = serde_json::to_string(&decoded.format).unwrap();
        assert_eq!(
            encode(text, &serde_json::from_str(&stored).unwrap()).unwrap(),
            bytes,
            "{stored}"
        );
    }
}

#[test]
fn arrows_and_epsilon_tell_the_code_page_of_a_short_grammar() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};
    let ascii_arrow = "S -> a S | ε\n";
    let mut files = vec![
        (WINDOWS_1253, ascii_arrow),
        (WINDOWS_1252, "bokstäver -> å | ä | ö\n"),
    ];
    files.extend(
        [GBK, EUC_KR, SHIFT_JIS, BIG5]
            .into_iter()
            .flat_map(|it| [(it, GRAMMAR), (it, ascii_arrow)]),
    );
    for (encoding, text) in files {
        assert_eq!(
            decode(encoding.encode(text).0.into()).unwrap().text,
            text,
            "{encoding:?}"
        );
    }
}

#[test]
fn utf16_with_no_mark_is_read_in_any_script() {
    let texts = [
        "выражение→выражение+слагаемое|слагаемое\nслагаемое→множитель\n",
        "έκφραση→όροςυπόλοιποέκφρασης\n",
        "算術式表現文法規則→算術式表現加算演算子項目\n項目表現→識別子名前\n",
        "अभिव्यक्ति→पदअभिव्यक्तिशेष पदावलीसूची\n",
        "표현식문법규칙→항목더하기표현식나머지\r\n",
        "предложение",
    ];
    for text in texts {
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(decode(utf16(text, bytes_of)).unwrap().text, text);
        }
    }

    assert_eq!(
        decode(b"S -> a\0b\nT -> c\n".into()).unwrap().format,
        TextFormat::default()
    );
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let noise = std::iter::repeat_with(|| random.u8(..)).take(400).collect();
        assert!(decode(noise).is_err());
    }
}

#[test]
fn utf8_is_not_copied() {
    let bytes = GRAMMAR.as_bytes().to_vec();
    let address = bytes.as_ptr();
    let decoded = decode(bytes).unwrap();
    assert_eq!(
        (decoded.text.as_ptr(), decoded.format),
        (address, TextFormat::default())
    );
}

#[test]
fn a_character_the_encoding_lacks_is_named() {
    let format = TextFormat {
        encoding: encoding_rs::WINDOWS_1252,
        ..TextFormat::default()
    };
    let message = encode("S -> é\nS -> ε\n", &format).unwrap_err().to_string();
    assert_eq!(
        message,
        "the file's encoding, windows-1252, cannot hold `ε` on line 2"
    );
}

#[test]
fn what_is_not_text_is_refused() {
    let refusal = |bytes: &[u8]| decode(bytes.into()).unwrap_err();
    assert_eq!(
        refusal(b"\x7fELF\x02\x01\x01\0\0\0\0\0"),
        DecodeError::Binary("a binary file")
    );
    assert_eq!(refusal(b"%PDF-1.7"), DecodeError::Binary("a PDF document"));
    assert_eq!(refusal(b"\xff\xfe\0\0S\0\0\0"), DecodeError::Utf32);
    let damaged = [GRAMMAR.as_bytes(), b"T -> \xe2\x86"].concat();
    assert_eq!(
        refusal(&damaged),
        DecodeError::Malformed {
            encoding: "UTF-8",
            line: 3
        }
    );
}

#[test]
fn whatever_decodes_can_be_saved_and_read_again() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let mut bytes = [
            GRAMMAR.into(),
            b"S -> a\n".to_vec(),
            utf16(GRAMMAR, u16::to_le_bytes),
        ][random.usize(..3)]
        .clone();
        for _ in 0..random.usize(1..4) {
            bytes.insert(random.usize(..=bytes.len()), random.u8(..));
        }
        let Ok(decoded) = decode(bytes) else { continue };
        let text = with_lf(&decoded.text);
        if let Ok(saved) = encode(&text, &decoded.format) {
            assert_eq!(
                with_lf(&decoded.format.encoding.decode_with_bom_removal(&saved).0),
                text
            );
        }
    }
}

#[test]
fn reading_names_the_file_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.bnf");
    let failure = |path, limit| read_text(path, limit).unwrap_err().to_string();
    assert_eq!(
        failure(&path, 9),
        format!(
            "cannot read {}: there is no such file or folder",
            path.display()
        )
    );
    assert!(failure(folder.path(), 9).ends_with("it is a folder, not a file"));
    fs::write(&path, "a".repeat(2048)).unwrap();
    assert!(failure(&path, 1024).ends_with("larger than the limit of 1 KiB"));
    assert_eq!(read_text(&path, 2048).unwrap().text.len(), 2048);
}

#[test]
fn an_endless_stream_is_refused() {
    let failure = |byte, limit| {
        read_stream(std::io::repeat(byte), "the pipe", limit)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        failure(b'a', 1 << 20),
        "cannot read the pipe: it is larger than the limit of 1 MiB"
    );
    assert_eq!(
        failure(0, usize::MAX),
        "cannot read the pipe: this is a binary file, not plain text"
    );
}

#[test]
fn a_refused_write_leaves_everything_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.bnf");
    write_atomic(&path, b"old").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(
        write_atomic(&path, b"new")
            .unwrap_err()
            .to_string()
            .ends_with("g.bnf: it is read-only")
    );
    assert!(
        write_atomic(folder.path(), b"new")
            .unwrap_err()
            .to_string()
            .ends_with("not a file")
    );
    assert!(write_atomic(&folder.path().join("no/g.bnf"), b"new").is_err());
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::write_atomic;

    #[test]
    fn permissions_are_kept_and_new_files_get_the_usual_ones() {
        let folder = tempfile::tempdir().unwrap();
        let (ours, usual) = (folder.path().join("ours"), folder.path().join("usual"));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        write_atomic(&ours, b"a").unwrap();
        fs::write(&usual, b"a").unwrap();
        assert_eq!(mode(&ours), mode(&usual));
        fs::set_permissions(&ours, Permissions::from_mode(0o750)).unwrap();
        write_atomic(&ours, b"b").unwrap();
        assert_eq!(mode(&ours), 0o750);
    }

    #[test]
    fn links_are_followed_even_when_they_dangle() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        symlink("middle", path("link")).unwrap();
        symlink("target", path("middle")).unwrap();
        for content in ["created", "replaced"] {
            write_atomic(&path("link"), content.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(path("target")).unwrap(), content);
            assert!(path("link").is_symlink() && path("middle").is_symlink());
        }
        symlink("loop", path("loop")).unwrap();
        assert!(write_atomic(&path("loop"), b"a").is_err());
    }

    #[test]
    fn a_hard_link_stays_one_file() {
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("g.bnf"), folder.path().join("link"));
        fs::write(&path, "old text").unwrap();
        fs::hard_link(&path, &link).unwrap();

        for content in ["a longer new text", "short", ""] {
            write_atomic(&path, content.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(&link).unwrap(), content);
        }
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn extended_attributes_are_kept() {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let path = folder.path().join("g.bnf");
        fs::write(&path, "old").unwrap();
        if xattr::set(&path, "user.course", b"compilers").is_err() {
            return crate::support::tools::skip_without("a file system with extended attributes");
        }

        write_atomic(&path, b"new").unwrap();
        assert_eq!(
            xattr::get(&path, "user.course").unwrap().unwrap(),
            b"compilers"
        );
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }

    #[test]
    fn the_text_is_synced_then_renamed_and_then_its_folder_is_synced() {
        let folder = tempfile::tempdir().unwrap();
        let traced = std::process::Command::new("strace")
            .args([
                "-y",
                "-e",
                "trace=fsync,/^rename",
                env!("CARGO_BIN_EXE_foresee"),
            ])
            .args(["export", "--example", "arithmetic", "-o"])
            .arg(folder.path().join("out.md"))
            .output();
        let Some(traced) = traced.ok().filter(|it| it.status.success()) else {
            return crate::support::tools::skip_without("a strace that can run");
        };

        let log = String::from_utf8(traced.stderr).unwrap();
        let calls: Vec<_> = log.lines().collect();
        assert!(
            calls[0].starts_with("fsync") && calls[0].contains(".foresee-"),
            "{log}"
        );
        assert!(calls[1].starts_with("rename"), "{log}");
        assert!(
            calls[2].contains(&format!("<{}>", folder.path().display())),
            "{log}"
        );
    }

    #[test]
    fn a_pipe_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(
            std::process::Command::new("mkfifo")
                .arg(&pipe)
                .status()
                .unwrap()
                .success()
        );
        std::thread::scope(|scope| {
            let reader = scope.spawn(|| fs::read(&pipe).unwrap());
            write_atomic(&pipe, b"through").unwrap();
            assert_eq!(reader.join().unwrap(), b"through");
        });
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
    }
}
