//! The README's pictures are real screens. `FORESEE_UPDATE=1 cargo test` draws them again.

use tempfile::TempDir;
use vt100::{Cell, Color, Screen};

use crate::debugging::project;
use crate::screen::terminal::Program;

const SIZE: (u16, u16) = (118, 28);
const CELL: (u16, u16) = (9, 19);

fn colour(colour: Color) -> String {
    let level = |value: u8| if value == 0 { 0 } else { 55 + 40 * value };
    let [red, green, blue] = match colour {
        Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        Color::Idx(index @ 16..) => {
            [(index - 16) / 36, (index - 16) / 6 % 6, (index - 16) % 6].map(level)
        }
        _ => [28; 3],
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn svg(screen: &Screen) -> String {
    let (width, height, ground) = (SIZE.0 * CELL.0, SIZE.1 * CELL.1, colour(Color::Default));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-8 -8 {} {}\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect x=\"-8\" y=\"-8\" width=\"100%\" height=\"100%\" rx=\"8\" fill=\"{ground}\"/>\n",
        width + 16,
        height + 16
    );
    for row in 0..SIZE.1 {
        let cells: Vec<_> = (0..SIZE.0)
            .filter_map(|column| Some((column * CELL.0, screen.cell(row, column)?)))
            .collect();
        let look = |cell: &Cell| (cell.fgcolor(), cell.bgcolor(), cell.bold());
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let ((x, first), y) = (run[0], row * CELL.1);
            if colour(first.bgcolor()) != ground {
                svg += &format!(
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" fill=\"{}\"/>\n",
                    run.len() as u16 * CELL.0,
                    CELL.1,
                    colour(first.bgcolor())
                );
            }
            // Each word is fitted to its cells, so the grid holds in any font.
            for word in run
                .split(|it| it.1.contents().trim().is_empty())
                .filter(|word| !word.is_empty())
            {
                let text = word
                    .iter()
                    .map(|it| it.1.contents())
                    .collect::<String>()
                    .replace('&', "&amp;")
                    .replace('<', "&lt;");
                let (weight, length) = (
                    if first.bold() {
                        " font-weight=\"bold\""
                    } else {
                        ""
                    },
                    word.len() as u16 * CELL.0,
                );
                svg += &format!(
                    "<text x=\"{}\" y=\"{}\" textLength=\"{length}\" fill=\"{}\"{weight}>{text}</text>",
                    word[0].0,
                    y + 14,
                    colour(first.fgcolor())
                );
            }
        }
        svg.push('\n');
    }
    svg + "</svg>\n"
}

fn hold(program: &mut Program, name: &str) {
    let path = format!("{}/assets/{name}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("FORESEE_UPDATE").is_some() {
        std::fs::write(&path, svg(program.parser.screen())).unwrap();
    }
    let expected = std::fs::read_to_string(&path).unwrap();
    program.until(&format!("match for {path}"), |it| {
        svg(it.parser.screen()) == expected
    });
}

#[test]
fn the_picture_of_an_exercise_is_current() {
    let (home, arguments) = (
        TempDir::new().unwrap(),
        ["--example", "arithmetic", "--theme", "dark"],
    );
    let mut program = Program::start(home.path(), &arguments, SIZE);
    program
        .sees("step 1 of 17")
        .send("\t\t\t        ")
        .sees("step 9 of 17")
        .sees("? help");
    hold(&mut program, "screen.svg");
}

#[test]
fn the_picture_of_debugging_is_current() {
    let input = "if (ready) {\n  total = total + 1;\n  report;\n}";
    let (home, arguments) = (project(), ["Tiny.g4", "--text", input, "--theme", "dark"]);
    let mut program = Program::start(home.path(), &arguments, SIZE);
    program
        .sees("1 of 1 input")
        .send("\x1b[ZF")
        .sees("Add a folder")
        .send("\r");
    program
        .sees("3 of 3 inputs")
        .send("B")
        .sees("breakpoint on")
        .send("statement\r");
    for step in [3, 11, 14] {
        program.sees("●").send("P").sees(&format!("step {step} of"));
    }
    hold(program.sees("? help"), "debugging.svg");
}
