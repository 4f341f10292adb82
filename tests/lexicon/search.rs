use crate::support::*;

const LIST: &str = "name,icd10,reading,standard
急性胃炎,K291,キュウセイイエン,
胃炎後遺症,,,
胃炎,K297,いえん,
Ｂ型肝炎,B169,,
胃カタル,,,胃炎
糖尿病性腎症,\"E14.2,N083\",,
";

#[test]
fn finds_by_text_reading_or_code_the_closest_first() {
    let lexicon = import(LIST).lexicon;
    let found = |query, limit| {
        Vec::from_iter(
            lexicon
                .search(query, limit)
                .into_iter()
                .map(|entry| entry.text),
        )
    };
    assert_eq!(found("胃炎", 9), ["胃炎", "胃炎後遺症", "急性胃炎"]);
    assert_eq!(found("胃炎", 1), ["胃炎"]);
    assert_eq!(found("ｲｴﾝ", 9), ["胃炎", "急性胃炎"]);
    assert_eq!(found("かたる", 9), ["胃カタル"]);
    assert_eq!(found(" b型", 9), ["Ｂ型肝炎"]);
    assert_eq!(found("k29.7", 9), ["胃炎", "胃カタル"]);
    assert_eq!(found("K29", 2), ["急性胃炎", "胃炎"]);
    for code in ["E142", "N08.3"] {
        assert_eq!(found(code, 9), ["糖尿病性腎症"]);
    }
    for nothing in ["", "　", ".", "297", "肺"] {
        assert!(found(nothing, 9).is_empty(), "{nothing}");
    }
    assert!(found("胃炎", 0).is_empty());
}
