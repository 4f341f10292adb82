// Model-written Japanese for each English wording. `{}` stands for a part that varies. In the
// Japanese, `$1` is the first part as it is, `%1` its translation, and `?1` its translation if it has
// one. The first wording that fits is taken.

type Wording = readonly [english: string, japanese: string];

const LOADING: Wording[] = [
  ["the worker {} could not be loaded: {}", "認識プログラム $1 を起動できません。%2"],
  ["it is missing, not served as JavaScript, or blocked by the CSP", "ファイルがないか、JavaScript として配信されていないか、CSP で禁止されています"],
  ["from another origin it needs blob: in the CSP's worker-src", "別のオリジンから読み込むには、CSP の worker-src に blob: が必要です"],
  ["the worker {} could not be started: {}", "認識プログラム $1 を起動できません（$2）"],
  ["the worker {} stopped: {}", "認識プログラム $1 が異常終了しました（$2）"],
  ["the worker {} gave no answer for {} seconds", "認識プログラム $1 が $2 秒間応答しません"],
  ["the worker {} sent an unreadable answer", "認識プログラム $1 の応答を読めません"],
  ["{} could not be loaded: {}", "$1 を読み込めません。%2"],
  ["{} could not be loaded: {}", "$1 を読み込めません。通信と配信の設定を確認してください（$2）"],
  ["{} could not be read: {}", "$1 を開けません（$2）"],
  ["{} could not be read", "?1 を開けません"],
  ["the server answered HTTP {}", "サーバーが HTTP $1 を返しました"],
  ["the server sent nothing for {} seconds", "サーバーが $1 秒間応答しません"],
  ["the download of {} was cut off: {}", "$1 のダウンロードが途中で切れました（?2）"],
  ["{} is an HTML page, not the file: the server may be answering with an error, sign-in or index page", "$1 の代わりに HTML ページが届きました。サーバーがエラー画面やログイン画面を返している可能性があります"],
  ["WebAssembly is blocked: add 'wasm-unsafe-eval' to the CSP's script-src", "WebAssembly が禁止されています。CSP の script-src に 'wasm-unsafe-eval' を加えてください"],
  ["WebAssembly is turned off in this browser", "このブラウザでは WebAssembly が無効になっています"],
  ["the wasm file is cut off, damaged or from another release: {}", "wasm ファイルが途中で切れているか、壊れているか、別のバージョンのものです（$1）"],
  ["{} is empty or not a compiled lexicon", "$1 は空であるか、変換済みの辞書ではありません"],
  ["{} is not a URL", "$1 は URL ではありません"],
  ["the compilation was cancelled", "辞書の変換を中止しました"],
];

const PLACES: Wording[] = [
  ["field {}: {}", "欄 $1：%2"],
  ["{}: {}", "$1：%2"],
];

const WRITERS: Wording[] = [
  ["writer's profile", "書き手のデータ"],
  ["a writer's profile has at most {} bytes, and this file has more", "書き手のデータは $1 バイト以下のはずですが、このファイルはそれを超えています"],
  ["the writer's profile was made with another model; migrate it to keep its picks and spacing", "書き手のデータは別の認識モデルで作られたものです。移行すると、選んだ回数と字の間隔を引き継げます"],
  ["a writer can have at most {} signs; forget one first", "サインは $1 件までです。先にどれかを削除してください"],
  ["a writer's name has from 1 to {} characters", "書き手の名前は 1 文字以上 $1 文字以下にしてください"],
  ["a sign must stand for a name of the lexicon", "サインには、辞書にある名称を指定してください"],
  ["a sign needs ink", "サインが書かれていません"],
  ["the device's storage of profiles failed: {}", "この端末で書き手のデータを読み書きできません。空き容量とブラウザの設定を確認してください（$1）"],
];

const STORED_FILES: Wording[] = [
  ["this is not a karute-ink {}", "karute-ink の%1ではありません"],
  ["the {} is cut off or damaged", "%1が途中で切れているか、壊れています"],
  ["the {} has format version {}; this release reads version {}", "%1の形式はバージョン $2 です。このリリースが読めるのはバージョン ?3 です"],
  ["the {} has format version {}; this release reads up to version {}", "%1の形式はバージョン $2 です。このリリースが読めるのはバージョン $3 までです"],
  ["model file", "認識モデル"],
  ["Latin model", "英字の認識モデル"],
  ["language pack", "文章用辞書"],
  ["the stored record has version {}; this page reads {}", "保存データはバージョン $1 です。このページが読めるのはバージョン $2 です"],
  ["the stored record is incomplete", "保存データの一部が欠けています"],
  ["the stored lexicon has {} entries instead of {}", "保存された辞書の件数が合いません。$2 件のはずが $1 件です"],
  ["no name of this dictionary was found", "この辞書から名称が見つかりません"],
];

const WRITING: Wording[] = [
  ["the ink has more than {} strokes", "筆跡が上限の $1 画を超えています"],
  ["the ink has more than {} points", "筆跡が上限の $1 点を超えています"],
  ['unknown {} "{}": the lexicon {}', "%1「$2」はこの辞書にありません"],
  ["min must not be above max", "この欄の下限（min）が上限（max）を超えています"],
  ["option pattern: {}", "この欄の書式（pattern）の指定が正しくありません（$1）"],
  ["document type", "文書種別"],
  ["problem", "主訴"],
];

const SCANS: Wording[] = [
  ["the file has {} pages, and one is needed here", "ファイルは $1 ページあります。ここでは 1 ページのファイルが必要です"],
  ["the file has more than {} pages", "ページ数が上限の $1 を超えています"],
  ["{} is larger than {} MiB", "?1が上限の $2 MiB を超えています"],
  ["the file", "ファイル"],
  ["the scan", "スキャン画像"],
  ["the template's image", "用紙の画像"],
  ["the template's fields", "欄の定義ファイル"],
  ["the file of fields", "欄の定義ファイル"],
  ["the file is empty", "ファイルが空です"],
  ["the JPEG file is cut off", "JPEG ファイルが途中で切れています"],
  ["the PDF file is damaged", "PDF ファイルが壊れています"],
  ["the PDF file is cut off", "PDF ファイルが途中で切れています"],
  ["the PDF file is locked; save it without a password", "PDF ファイルにパスワードがかかっています。外して保存してください"],
  ["the PDF file has no pages", "PDF ファイルにページがありません"],
  ["an image in the PDF file is damaged", "PDF ファイルの中の画像が壊れています"],
  ["the page has more than {} parts", "ページの部品が $1 個を超えています"],
  ["the page's images have {} pixels; the limit for one is {} million", "ページの画像が $1 画素あり、上限を超えています"],
  ["the page needs about {} MiB of memory, which is not at hand", "このページには約 $1 MiB のメモリが必要ですが、足りません"],
  ["the file is not a PNG, JPEG, TIFF or PDF", "PNG、JPEG、TIFF、PDF のどれでもありません"],
  ["the TIFF file is damaged: its pages form a loop", "TIFF ファイルのページ構造が壊れています"],
  ["the image has no pixels", "画像に画素がありません"],
  ["the image has {} x {} pixels; the limit is {} million, and {} a side", "画像は $1 × $2 画素です。上限は $3 メガピクセル、一辺 $4 画素です"],
  ["the image needs too much memory to decode", "画像の展開に必要なメモリが多すぎます"],
  ["the image has more than the limit of {} words", "画像内の語数が上限の $1 を超えています"],
  ["this kind of image is not read; save it as PNG ({})", "この形式の画像は読めません。PNG で保存してください（$1）"],
  ["the image is damaged or cut off ({})", "画像が壊れているか、途中で切れています（$1）"],
  ["a form is known by its ruled lines; the blank image has {}, and {} are needed", "用紙は罫線で見分けます。罫線が $2 本必要ですが、この画像には $1 本しかありません"],
  ["the file of fields must be saved as UTF-8", "欄の定義ファイルは UTF-8 で保存してください"],
  ["the file of fields is malformed: {}", "欄の定義ファイルの書式が正しくありません（$1）"],
  ["the file of fields has version {}; this release reads version {}", "欄の定義ファイルはバージョン $1 です。このリリースが読めるのはバージョン $2 です"],
  ['the file of fields needs "version": {}', '欄の定義ファイルには "version": $1 が必要です'],
  ["the form has more than {} fields", "欄の数が上限の $1 を超えています"],
  ["a field has an empty name", "名前のない欄があります"],
  ["two fields are named {}", "$1 という名前の欄が 2 つあります"],
  ["field {}: the box {} must be [x, y, width, height] in pixels, at least 2 x 2 and within the image's {}", "欄 $1 の枠 $2 は [x, y, 幅, 高さ] の画素数で、2 × 2 以上かつ画像（$3）の内側にしてください"],
  ['options and multiple need "content": "choice"', 'options と multiple は "content": "choice" の欄にだけ指定できます'],
  ['excludes needs "content": "mark"', 'excludes は "content": "mark" の欄にだけ指定できます'],
  ['pattern, min, max and step need "content": "number"', 'pattern、min、max、step は "content": "number" の欄にだけ指定できます'],
  ['mentions needs "content": "entries"', 'mentions は "content": "entries" の欄にだけ指定できます'],
  ["a choice needs options, each with a value", "選択欄には、value のある options が必要です"],
  ["two options have one value", "同じ value の選択肢が 2 つあります"],
  ["it excludes {}, which is no other tick box", "excludes の $1 は、ほかのチェック欄の名前ではありません"],
  ["the page has no area", "ページの幅か高さが 0 です"],
  ["the fields cover the page more than {} times over", "欄の面積の合計がページの $1 倍を超えています"],
  ["the field is cut off by the edge of the scan", "この欄はスキャン画像の端で切れています"],
  ["choose the blank image of the same name with it", "同じ名前の白紙の画像も一緒に選んでください"],
  ["at most {} pages are held at once: export and clear them first", "一度に扱えるのは $1 ページまでです。書き出してから消去してください"],
];

export const CAUSES: readonly Wording[] = [LOADING, PLACES, STORED_FILES, WRITERS, WRITING, SCANS].flat();
