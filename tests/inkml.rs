//! W3C InkML.
#![cfg(not(target_arch = "wasm32"))]

use fastrand::Rng;
use karute_ink::{ErrorKind, Ink, InkReader, InkRecord, MAX_POINTS, MAX_STROKES};

fn document(body: &str) -> String {
    format!("<ink xmlns=\"http://www.w3.org/2003/InkML\">\n{body}</ink>")
}

/// The strokes as "x y,x y|x y".
fn drawn(body: &str) -> String {
    let ink = Ink::from_inkml(&document(body)).unwrap();
    let strokes = ink.strokes().iter().map(|stroke| {
        let points = stroke
            .iter()
            .map(|p| format!("{} {}", p.x + 0.0, p.y + 0.0));
        points.collect::<Vec<_>>().join(",")
    });
    strokes.collect::<Vec<_>>().join("|")
}

fn refusal(body: &str) -> (ErrorKind, String) {
    let error = Ink::from_inkml(&document(body)).unwrap_err();
    (error.kind(), error.to_string())
}

fn record(bytes: &[u8]) -> InkRecord {
    InkReader::new(bytes).unwrap().next().unwrap().unwrap()
}

fn format(id: &str, channels: &[&str]) -> String {
    let channels: String = channels
        .iter()
        .map(|name| format!("<channel name='{name}'/>"))
        .collect();
    format!("<traceFormat xml:id='{id}'>{channels}</traceFormat>")
}

#[test]
fn reads_every_form_of_number() {
    assert_eq!(
        drawn("<trace> 1 2,\n-3-4, .5.25, 1e2 2.5E-1, #1F -#A, 7 - 8 99, </trace>"),
        "1 2,-3 -4,0.5 0.25,100 0.25,31 -10,7 -8"
    );
}

#[test]
fn a_prefix_holds_for_its_channel_until_the_next() {
    assert_eq!(
        drawn(r#"<trace>100 200,'10'-5,"2"1,1-1,**,!7'3,8 *,* *</trace><trace>1 1,2 2</trace>"#),
        "100 200,110 195,122 191,135 186,149 180,7 183,8 186,8 189|1 1,2 2"
    );
}

#[test]
fn any_coding_of_any_channel_order_gives_back_the_points() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let mut names = ["X", "Y", "T", "F"];
        rng.shuffle(&mut names);
        let points: Vec<[i32; 4]> = (0..rng.usize(1..12))
            .map(|_| [0; 4].map(|_| rng.i32(-3..4)))
            .collect();
        let mut orders = [0; 4];
        let mut text = String::new();
        for (index, point) in points.iter().enumerate() {
            for channel in 0..4 {
                let back = |steps: usize| points[index - steps][channel];
                let order = rng.usize(0..=index.min(2));
                let value = match order {
                    0 => point[channel],
                    1 => back(0) - back(1),
                    _ => back(0) - 2 * back(1) + back(2),
                };
                if order != orders[channel] || rng.bool() {
                    text += ["!", "'", "\""][order];
                } else if value >= 0 || rng.bool() {
                    text += " ";
                }
                orders[channel] = order;
                text += &value.to_string();
            }
            text += ",";
        }
        let column = |name| names.iter().position(|&it| it == name).unwrap();
        let expected: Vec<_> = points
            .iter()
            .map(|p| format!("{} {}", p[column("X")], p[column("Y")]))
            .collect();
        let body = format!("{}<trace>{text}</trace>", format("f", &names));
        assert_eq!(drawn(&body), expected.join(","), "seed {seed}");
    }
}

#[test]
fn steps_over_intermittent_channels() {
    let body = "<traceFormat><channel name='X'/><channel name='Y'/><intermittentChannels>\
        <channel name='B1' type='boolean'/><channel name='B2' type='boolean'/>\
        </intermittentChannels></traceFormat><trace>1 2,3 4T,5 6*F,7 8 ? T</trace>";
    assert_eq!(drawn(body), "1 2,3 4,5 6,7 8");
}

#[test]
fn contexts_come_by_reference_by_group_and_by_stream() {
    let body = format!(
        "<definitions>{}<context xml:id='swapped' traceFormatRef='#yx'/>\
           <context xml:id='heir' contextRef='#swapped'/>\
           <context xml:id='device'><inkSource>{}</inkSource></context></definitions>\
         <trace>1 2</trace>\
         <trace contextRef='#heir'>1 2</trace>\
         <traceGroup contextRef='#device'><traceGroup><trace>9 3 4</trace></traceGroup>\
           <trace contextRef='#DefaultContext'>5 6</trace></traceGroup>\
         <context contextRef='#swapped'/><trace>7 8</trace>\
         <context xml:id='later'><brush/></context><trace>7 9</trace>\
         <context traceFormatRef='#DefaultTraceFormat'/><trace>7 8</trace>\
         <trace contextRef='#later'>1 3</trace>",
        format("yx", &["Y", "X"]),
        format("txy", &["T", "X", "Y"]),
    );
    assert_eq!(drawn(&body), "1 2|2 1|3 4|5 6|8 7|9 7|7 8|3 1");
}

#[test]
fn follows_orientation_units_and_the_canvas_transform() {
    let upward = "<traceFormat><channel name='X' units='mm'/>\
        <channel name='Y' units='cm' orientation='-ve'/></traceFormat><trace>1 2</trace>";
    assert_eq!(drawn(upward), "1 -20");
    let turned =
        "<context><canvasTransform><mapping type='affine'><affine>0 -1 10, 1 0 0,</affine>\
        </mapping></canvasTransform></context><trace>1 2</trace>";
    assert_eq!(drawn(turned), "8 1");
    let (_, message) = refusal(
        "<context><canvasTransform><mapping type='mathml'/></canvasTransform></context><trace>1 2</trace>",
    );
    assert!(message.contains("affine"), "{message}");
}

#[test]
fn drops_pen_up_traces_and_joins_continued_ones() {
    let body = "<trace xml:id='a' continuation='begin'>1 1</trace><trace type='penUp'>0 0</trace>\
        <trace>5 5</trace><trace xml:id='b' continuation='middle' priorRef='#a'>2 2</trace>\
        <trace continuation='end' priorRef='#b'>3 3</trace>";
    assert_eq!(drawn(body), "1 1,2 2,3 3|5 5");
}

#[test]
fn views_draw_defined_traces() {
    let definitions = "<definitions><trace xml:id='t'>1 1,2 2,3 3</trace><trace>0 0</trace>\
        <traceGroup xml:id='g'><trace>4 4,5 5</trace>\
          <traceGroup><trace>6 6</trace><trace>7 7,8 8,9 9</trace></traceGroup></traceGroup>\
        <traceView xml:id='v' traceDataRef='#t' from='2'/></definitions>";
    for (view, expected) in [
        ("", ""),
        ("<traceView traceDataRef='#t'/>", "1 1,2 2,3 3"),
        ("<traceView traceDataRef='#t' to='2'/>", "1 1,2 2"),
        ("<traceView traceDataRef='#v' from='2' to='2'/>", "3 3"),
        ("<traceView traceDataRef='#g' from='2'/>", "6 6|7 7,8 8,9 9"),
        (
            "<traceView traceDataRef='#g' from='1:2' to='2:2:2'/>",
            "5 5|6 6|7 7,8 8",
        ),
        (
            "<traceView><traceView traceDataRef='#v'/><traceView traceDataRef='#v'/></traceView>",
            "2 2,3 3",
        ),
    ] {
        assert_eq!(drawn(&format!("{definitions}{view}")), expected, "{view}");
    }
    for bounds in [
        "from='0'",
        "to='4'",
        "from='3' to='2'",
        "from='1:1'",
        "to='x'",
    ] {
        let body = format!("{definitions}<traceView traceDataRef='#t' {bounds}/>");
        assert!(refusal(&body).1.contains("from and to"), "{bounds}");
    }
}

#[test]
fn views_that_annotate_add_no_strokes_and_give_the_label() {
    let group = |truth, id| {
        format!("<traceGroup><annotation type='truth'>{truth}</annotation><traceView traceDataRef='{id}'/></traceGroup>")
    };
    let body = format!(
        "<trace id='0'>1 1</trace>{}{}<trace id='1'>2 2</trace>",
        group("胃", 0),
        group("&#x708E;", 1)
    );
    assert_eq!(drawn(&body), "1 1|2 2");
    assert_eq!(record(document(&body).as_bytes()).label.unwrap(), "胃炎");
    let whole = document(&format!(
        "<annotation type='truth'> A&amp;B </annotation>{body}"
    ));
    assert_eq!(record(whole.as_bytes()).label.unwrap(), "A&B");
}

#[test]
fn reads_prefixed_names_and_declared_encodings() {
    let text = |encoding| {
        format!(
            "<?xml version='1.0' encoding='{encoding}'?>\r\n<i:ink xmlns:i='http://www.w3.org/2003/InkML'>\
             <i:annotation type='truth'>胃炎</i:annotation><i:trace>1 <!-- c --><![CDATA[2]]></i:trace></i:ink>"
        )
    };
    let expected = record(text("UTF-8").as_bytes());
    assert_eq!(expected.label.as_deref(), Some("胃炎"));
    assert_eq!(expected.ink.as_ref().unwrap().strokes()[0][0].y, 2.0);
    assert_eq!(
        record(&encoding_rs::SHIFT_JIS.encode(&text("Shift_JIS")).0),
        expected
    );
    let utf16: Vec<u8> = text("UTF-16")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(record(&utf16), expected);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (body, expected) in [
        (
            "\n<trace>1 2, 3 x</trace>",
            "line 3: point 2 of the trace: \"x\" is not a number",
        ),
        ("<trace>1 2,3</trace>", "X or Y is missing"),
        ("<trace>1 2 3 4 5 6</trace>", "commas separate the points"),
        ("<trace>'1 2</trace>", "no earlier value"),
        ("<trace>1 2,\"1 2</trace>", "no earlier value"),
        ("<trace>1 ?</trace>", "must be numbers"),
        ("<trace>1 1e999</trace>", "finite"),
        (
            "<trace contextRef='other.xml#c'>1 2</trace>",
            "not in this file",
        ),
        (
            "<traceFormat><channel name='X'/></traceFormat><trace>1</trace>",
            "no channel Y",
        ),
        ("<trace>&secret;</trace>", "&secret; is unknown"),
        ("<trace>1 2", "line 2"),
    ] {
        let (kind, message) = refusal(body);
        assert_eq!(kind, ErrorKind::InvalidInk, "{body}");
        assert!(message.contains(expected), "{message}");
    }
    for (text, expected) in [
        ("<html/>", "not InkML"),
        ("{}", "not InkML"),
        ("<ink><trace>1 2", "cut off"),
    ] {
        let message = Ink::from_inkml(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn refuses_what_is_too_large_too_deep_or_circular() {
    let doubling: String = (0..40)
        .map(|n| {
            format!(
                "<traceGroup xml:id='g{}'>{}</traceGroup>",
                n + 1,
                format!("<traceView traceDataRef='#g{n}'/>").repeat(2)
            )
        })
        .collect();
    assert_eq!(
        drawn(&"<trace/>".repeat(MAX_STROKES)).len(),
        MAX_STROKES - 1
    );
    for body in [
        "<trace>1 2</trace>".repeat(MAX_STROKES + 1),
        format!("<trace>{}</trace>", "1 2,".repeat(MAX_POINTS + 1)),
        "<traceGroup>".repeat(100_000),
        "<traceView xml:id='v' traceDataRef='#v'/>".into(),
        "<context xml:id='c' contextRef='#c'/>".into(),
        format!("<trace xml:id='g0'>1 2</trace>{doubling}"),
    ] {
        assert_eq!(refusal(&body).0, ErrorKind::InkTooLarge);
    }
}

#[test]
fn damage_never_panics_and_a_cut_is_always_seen() {
    let whole = document(&format!(
        "<definitions>{}<trace xml:id='t'>1 2,'3'4,\"1-1,**</trace></definitions>\
         <context traceFormatRef='#f'/><traceView traceDataRef='#t' from='2' to='3'/><trace>#F 1e1</trace>",
        format("f", &["Y", "X"])
    ));
    assert!(Ink::from_inkml(&whole).is_ok());
    for cut in 0..whole.len() {
        assert!(Ink::from_inkml(&whole[..cut]).is_err(), "cut at {cut}");
    }
    for seed in 0..5000 {
        let rng = &mut Rng::with_seed(seed);
        let mut characters: Vec<char> = whole.chars().collect();
        let at = rng.usize(0..characters.len());
        characters[at] = rng
            .choice("<>/'\"&#:,*e.-9 炎".chars().collect::<Vec<_>>())
            .unwrap();
        if let Ok(ink) = Ink::from_inkml(&String::from_iter(characters)) {
            assert!(ink.strokes().len() <= 2, "seed {seed}");
        }
    }
}
