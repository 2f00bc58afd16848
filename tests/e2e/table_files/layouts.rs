//! One random model, written in many layouts, languages and column orders, gives one curve.
//! Damaged, it gives that curve or says something that it did not say before.

use fastrand::Rng;
use npl_dsl::{Diagnostic, Options, Reading, Severity, read_from};

const ROUNDS: u64 = 78;

/// Name, predecessors, duration, cost, crash duration, crash cost; from, to, capacity, cost; supply, demand, total.
const LANGUAGES: [&str; 13] = [
    "Task,Predecessors,Duration,Cost,Crash time,Crash cost,From,To,Capacity,Unit cost,Supply,Demand,Total",
    "Actividad,Precedentes,Tiempo normal,Costo normal,Tiempo acelerado,Costo acelerado,Origen,Destino,Capacidad,Costo,Oferta,Demanda,Total",
    "Atividade,Predecessoras,Duração,Custo,Duração acelerada,Custo acelerado,Origem,Destino,Capacidade,Custo,Oferta,Procura,Soma",
    "Tâche,Antériorités,Durée,Coût,Durée minimale,Coût accéléré,Départ,Arrivée,Capacité,Coût unitaire,Offre,Demande,Total",
    "Vorgang,Vorgänger,Normaldauer,Normalkosten,Mindestdauer,Crashkosten,Von,Nach,Kapazität,Kosten,Angebot,Bedarf,Summe",
    "Attività,Predecessori,Durata,Costo,Durata minima,Costo accelerato,Origine,Destinazione,Capacità,Costo,Offerta,Domanda,Totale",
    "Taak,Voorgangers,Duur,Kosten,Minimale duur,Versnelde kosten,Van,Naar,Capaciteit,Kosten,Aanbod,Vraag,Totaal",
    "Работа,Предшественники,Длительность,Стоимость,Ускоренная длительность,Стоимость ускорения,Откуда,Куда,Пропускная способность,Тариф,Запасы,Потребности,Итого",
    "Kegiatan,Pendahulu,Durasi,Biaya,Durasi dipercepat,Biaya percepatan,Dari,Ke,Kapasitas,Biaya,Persediaan,Permintaan,Jumlah",
    "Faaliyet,Öncüller,Süre,Maliyet,Hızlandırılmış süre,Hızlandırılmış maliyet,Nereden,Nereye,Kapasite,Birim maliyet,Arz,Talep,Toplam",
    "Công việc,Công việc trước,Thời gian,Chi phí,Thời gian rút ngắn,Chi phí rút ngắn,Từ,Đến,Công suất,Chi phí,Cung,Cầu,Tổng",
    "工序,紧前工序,正常时间,正常费用,赶工时间,赶工费用,起点,终点,容量,运价,产量,销量,合计",
    "作業,先行作業,標準日数,標準費用,特急日数,特急費用,始点,終点,容量,単価,供給量,需要量,合計",
];

type Rows = Vec<Vec<String>>;

/// A model in the language, and the same as the rows of a file.
struct Case {
    model: String,
    rows: Rows,
    /// Whether its columns may come in any order.
    is_list: bool,
}

fn texts<const N: usize>(cells: [&dyn ToString; N]) -> Vec<String> {
    cells.iter().map(|cell| cell.to_string()).collect()
}

fn lines(rows: &[Vec<String>]) -> String {
    rows.iter().map(|row| row.join(" | ") + "\n").collect()
}

fn project(rng: &mut Rng, words: &[&str]) -> Case {
    let (style, gap) = (rng.usize(..3), [",", ", ", ";", " "][rng.usize(..4)]);
    let name = |at: usize| {
        [char::from(b'A' + at as u8).to_string(), (at + 1).to_string(), format!("T{}0", at + 1)]
            [style]
            .clone()
    };
    let none = ["", "-", "none"][rng.usize(..3)];
    let (mut plain, mut rows) =
        (Rows::new(), vec![words[..6].iter().map(|it| it.to_string()).collect()]);
    for at in 0..rng.usize(4..13) {
        let after: Vec<String> = (0..at)
            .filter(|&other| other + 1 == at && at < 3 || rng.u8(..4) == 0)
            .map(name)
            .collect();
        let (duration, cost) = (rng.u32(3..20), 100 * rng.u32(1..30));
        let (crash, dearer) = (duration - rng.u32(1..3), cost + 50 * rng.u32(1..9));
        let row = |after: String| texts([&name(at), &after, &duration, &cost, &crash, &dearer]);
        plain.push(row(after.join(", ")));
        rows.push(row(if after.is_empty() { none.to_owned() } else { after.join(gap) }));
    }
    let model = format!(
        "project\nactivities\nname | after | duration | cost | crash duration | crash cost\n{}",
        lines(&plain)
    );
    if rng.u8(..4) == 0 {
        let sum = |column: usize| {
            plain.iter().map(|row| row[column].parse::<u32>().unwrap()).sum::<u32>()
        };
        rows.push(texts([&words[12], &"", &"", &sum(3), &"", &sum(5)]));
    }
    Case { model, rows, is_list: true }
}

fn network(rng: &mut Rng, words: &[&str]) -> Case {
    let (nodes, prefix) = (rng.usize(4..8), ["", "N"][rng.usize(..2)]);
    let mut plain = Rows::new();
    for (from, to) in (1..nodes).flat_map(|from| (from + 1..=nodes).map(move |to| (from, to))) {
        if to == from + 1 || rng.bool() {
            plain.push(texts([
                &format!("{prefix}{from}"),
                &format!("{prefix}{to}"),
                &rng.u32(1..30),
                &rng.u32(1..20),
            ]));
        }
    }
    let ends = format!("sources\nnode\n{prefix}1\nsinks\nnode\n{prefix}{nodes}");
    let model =
        format!("network\n{ends}\nbranches\nfrom | to | capacity | cost\n{}", lines(&plain));
    plain.insert(0, words[6..10].iter().map(|it| it.to_string()).collect());
    Case { model, rows: plain, is_list: true }
}

fn transport(rng: &mut Rng, words: &[&str]) -> Case {
    let (height, width) = (rng.usize(2..5), rng.usize(2..6));
    let mut figures = |count: usize, most: u32| {
        (0..count).map(|_| rng.u32(1..most).to_string()).collect::<Vec<_>>()
    };
    let (supplies, demands) = (figures(height, 90), figures(width, 60));
    let costs: Rows = (0..height).map(|_| figures(width, 30)).collect();
    let matrix = |supply: &str, demand: &str| {
        let header = ["".to_owned()]
            .into_iter()
            .chain((1..=width).map(|at| format!("Y{at}")))
            .chain([supply.to_owned()]);
        let row =
            |at: usize| [&[format!("X{}", at + 1)], &costs[at][..], &supplies[at..=at]].concat();
        let last = [&[demand.to_owned()], &demands[..], &[String::new()]].concat();
        [header.collect()].into_iter().chain((0..height).map(row)).chain([last]).collect::<Rows>()
    };
    let model = format!("transport\ncosts\nfrom{}", lines(&matrix("supply", "demand")));
    let (full, layout) = (matrix(words[10], words[11]), rng.u8(..4));
    let rows = match layout {
        0 => full,
        1 => (0..width + 2)
            .map(|column| full.iter().map(|row| row[column].clone()).collect())
            .collect(),
        2 => full[1..].iter().map(|row| row[1..].to_vec()).collect(),
        _ => {
            let route = |(i, j): (usize, usize)| {
                texts([&full[i + 1][0], &full[0][j + 1], &costs[i][j], &supplies[i], &demands[j]])
            };
            let routes = (0..height).flat_map(|i| (0..width).map(move |j| (i, j))).map(route);
            [[6, 7, 9, 10, 11].map(|at| words[at].to_owned()).into()]
                .into_iter()
                .chain(routes)
                .collect()
        }
    };
    Case { model, rows, is_list: layout == 3 }
}

/// Shuffles a list's columns, perhaps with one of remarks among them.
fn rearrange(case: &mut Case, rng: &mut Rng) {
    if rng.bool() {
        for (at, row) in case.rows.iter_mut().enumerate() {
            row.push(
                if at == 0 { "Remarks" } else { ["to do", "ask Kim", ""][rng.usize(..3)] }
                    .to_owned(),
            );
        }
    }
    let mut order: Vec<usize> = (0..case.rows[0].len()).collect();
    rng.shuffle(&mut order);
    case.rows.iter_mut().for_each(|row| *row = order.iter().map(|&at| row[at].clone()).collect());
}

/// Spoils one place in a way that leaves a trace.
fn damage(rows: &mut Rows, rng: &mut Rng) {
    let (row, column) = (rng.usize(1..rows.len()), rng.usize(..rows[0].len() - 1));
    match rng.u8(..7) {
        0 => {
            let next = rows[row].remove(column + 1);
            rows[row][column] += &format!(" {next}");
        }
        1 => rows[row].insert(column, "7".to_owned()),
        2 => _ = rows[row].remove(column),
        3 if !rows[0][column].is_empty() && rows[0][column].parse::<u32>().is_err() => {
            rows[0][column] = "Zorblat".to_owned()
        }
        4 if rows[0][column].parse::<u32>().is_err() => rows[0][column].clear(),
        5 => rows[row][column] = "#REF!".to_owned(),
        _ => _ = rows.remove(0),
    }
}

fn file(rows: &Rows, delimiter: char, has_title: bool) -> String {
    let quoted =
        |cell: &String| if cell.contains(delimiter) { format!("\"{cell}\"") } else { cell.clone() };
    let line = |row: &Vec<String>| {
        row.iter().map(quoted).collect::<Vec<_>>().join(&delimiter.to_string()) + "\n"
    };
    [if has_title { "Spring plan\n\n" } else { "" }.to_owned()]
        .into_iter()
        .chain(rows.iter().map(line))
        .collect()
}

fn curve(reading: &Reading) -> Option<Vec<String>> {
    let points = reading.model.as_ref()?.curve().unwrap().points;
    Some(points.iter().map(|point| format!("{} {}", point.at, point.objective)).collect())
}

fn warnings(reading: &Reading) -> Vec<&str> {
    let is_warning = |found: &&Diagnostic| found.severity == Severity::Warning;
    reading.diagnostics.iter().filter(is_warning).map(|found| &*found.message).collect()
}

#[test]
fn a_table_gives_the_right_curve_or_says_why_not() {
    let rounds = std::env::var("NPL_ROUNDS").map_or(ROUNDS, |rounds| rounds.parse().unwrap());
    let read = |name: &str, text: &str| read_from(name, text.as_bytes(), &Options::default());
    let mut faults = Vec::new();
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let words: Vec<&str> = LANGUAGES[seed as usize % LANGUAGES.len()].split(',').collect();
        let mut case = [project, network, transport][seed as usize % 3](rng, &words);
        let right = curve(&read("model.npl", &case.model)).expect(&case.model);
        if case.is_list {
            rearrange(&mut case, rng);
        }
        let (delimiter, has_title) = ([',', ';', '\t'][rng.usize(..3)], rng.bool());
        let text = file(&case.rows, delimiter, has_title);
        let whole = read("table.csv", &text);
        if curve(&whole).as_ref() != Some(&right) {
            faults.push(format!(
                "seed {seed} is misread: {:?}\n{text}",
                whole.diagnostics.last().map(|it| &it.message)
            ));
        }
        for _ in 0..3 {
            let mut rows = case.rows.clone();
            damage(&mut rows, rng);
            let text = file(&rows, delimiter, has_title);
            let damaged = read("table.csv", &text);
            // A guess at a bare matrix names its range, and stays a guess however the matrix is damaged.
            let says_more = warnings(&damaged)
                .iter()
                .any(|it| !warnings(&whole).contains(it) || it.contains("taken as costs"));
            if curve(&damaged).is_some_and(|found| found != right) && !says_more {
                faults.push(format!("seed {seed} is wrong in silence:\n{text}"));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults\n{}",
        faults.len(),
        faults[..faults.len().min(12)].join("\n")
    );
}
