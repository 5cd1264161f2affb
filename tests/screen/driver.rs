//! The app on a terminal in memory, with a data folder of its own.

use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use foresee::store::library::Library;
use foresee::store::settings::Settings;
use foresee::tui::keys::Key;
use foresee::tui::{App, Options};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::Modifier;
use tempfile::TempDir;

pub struct Driver {
    pub app: App,
    pub terminal: Terminal<TestBackend>,
    clock: Instant,
    _home: Option<TempDir>,
}

pub fn example(name: &str) -> Options {
    Options {
        example: Some(name.into()),
        ..Options::default()
    }
}

impl Driver {
    pub fn with(
        options: Options,
        home: Option<&Path>,
        settings: Result<Settings, String>,
    ) -> Result<Self, String> {
        let app = options.start(Library::at(home.map(Into::into)), settings)?;
        let mut driver = Self {
            app,
            terminal: Terminal::new(TestBackend::new(80, 24)).unwrap(),
            clock: Instant::now(),
            _home: None,
        };
        driver.settle();
        Ok(driver)
    }

    pub fn at(home: &Path, options: Options) -> Self {
        Self::with(options, Some(home), Ok(Settings::default())).unwrap()
    }

    pub fn new(options: Options) -> Self {
        let home = TempDir::new().unwrap();
        let driver = Self::at(home.path(), options);
        Self {
            _home: Some(home),
            ..driver
        }
    }

    /// With the focus still in the editor.
    pub fn grammar(text: &str, input: &str) -> Self {
        let mut driver = Self::new(Options {
            session: Some("test".into()),
            text: Some(input.into()),
            ..Options::default()
        });
        driver.paste(text);
        driver
    }

    pub fn draw(&mut self) {
        self.terminal.draw(|frame| self.app.draw(frame)).unwrap();
    }

    pub fn settle(&mut self) {
        self.app.settle();
        self.draw();
    }

    pub fn event(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        self.settle();
        self
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.event(Event::Resize(width, height))
    }

    /// Keys by their names in `config.toml`, separated by spaces.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split(' ').map(|name| name.parse::<Key>().unwrap()) {
            self.event(Event::Key(KeyEvent::new(
                key.code,
                if key.has_control {
                    KeyModifiers::CONTROL
                } else {
                    KeyModifiers::NONE
                },
            )));
        }
        self
    }

    pub fn type_in(&mut self, text: &str) -> &mut Self {
        for c in text.chars() {
            self.event(Event::Key(KeyCode::Char(c).into()));
        }
        self
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.event(Event::Paste(text.into()))
    }

    pub fn command(&mut self, title: &str) -> &mut Self {
        self.press("ctrl+p").paste(title).press("enter")
    }

    pub fn click_on(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let (row, before) = (0..)
            .zip(screen.lines())
            .find_map(|(row, line)| Some((row, line.split_once(text)?.0)))
            .expect(&screen);
        let (kind, column) = (
            MouseEventKind::Down(MouseButton::Left),
            before.chars().count() as u16,
        );
        self.event(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }))
    }

    /// Lets the timers run as if the seconds had passed.
    pub fn wait(&mut self, seconds: u64) -> &mut Self {
        self.clock = self.clock.max(Instant::now()) + Duration::from_secs(seconds);
        self.app.tick(self.clock);
        self.settle();
        self
    }

    pub fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(buffer.area.width.into());
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_owned()
        })
        .collect::<Vec<_>>()
        .join("\n")
    }

    /// The cells that are drawn so, a line for each row that has any.
    pub fn text_with(&self, modifier: Modifier) -> String {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(buffer.area.width.into()).map(|row| {
            let cells = row.iter().filter(|cell| cell.modifier.contains(modifier));
            cells.map(|cell| cell.symbol()).collect::<String>()
        });
        rows.filter(|row| !row.is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// What is inside the thick frame that lies on top, without blank rows at its end.
    pub fn focused(&self) -> String {
        let screen = self.screen();
        let rows: Vec<_> = screen
            .lines()
            .filter_map(|line| Some(line.split_once('┃')?.1.rsplit_once('┃')?.0.trim_end()))
            .collect();
        rows.join("\n").trim_end().to_owned()
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        assert!(
            self.screen().contains(text),
            "{text:?} is not in\n{}",
            self.screen()
        );
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(
            !self.screen().contains(text),
            "{text:?} is in\n{}",
            self.screen()
        );
        self
    }
}
