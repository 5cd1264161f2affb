//! `foresee completions` and `foresee man`

use std::io::Write;

use clap_mangen::Man;

use super::{Answer, Outcome};

pub fn completions(shell: clap_complete::Shell, out: &mut dyn Write) -> Outcome {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut super::definition(), "foresee", &mut script);
    out.write_all(&script)?;
    Ok(Answer::Yes)
}

/// One page, with a section for each subcommand.
pub fn man_page(out: &mut dyn Write) -> Outcome {
    let mut command = super::definition().disable_help_subcommand(true);
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        let (page, mut text) = (Man::new(subcommand.clone()), Vec::new());
        page.render_synopsis_section(&mut text)?;
        page.render_description_section(&mut text)?;
        page.render_options_section(&mut text)?;
        writeln!(out, ".SH FORESEE {}", subcommand.get_name().to_uppercase())?;
        out.write_all(
            String::from_utf8_lossy(&text)
                .replace(".SH ", ".SS ")
                .as_bytes(),
        )?;
    }
    page.render_extra_section(out)?;
    Ok(Answer::Yes)
}
