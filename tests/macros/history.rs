use tdfa::{GrowingHistory, History, HistoryError, HistoryFull, tdfa};

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn every_group_answers_oldest_first() {
            let (regex, mut log) = (tdfa!(r"(x)(?:([a-z]+)(=)?,)*(y)?;", history = true, $($options)*), History::<5>::new());
            let caps = regex.captures_with_history("xq,r, xa=,bc,;", &mut log).unwrap().unwrap();
            assert_eq!((&caps[2], &caps[3]), ("bc", "="));
            let spans: Vec<Vec<_>> = (0..6).map(|group| log.spans(group).map(|span| (span.start, span.end)).collect()).collect();
            assert_eq!(spans, [vec![(6, 14)], vec![(6, 7)], vec![(7, 8), (10, 12)], vec![(8, 9)], vec![], vec![]]);
        }

        #[test]
        fn full_storage_is_an_error_only_for_a_match_and_leaves_nothing_behind() {
            let (regex, mut log) = (tdfa!(br"^(a)+$", history = true, policy = posix, $($options)*), History::<3>::new());
            assert!(regex.captures_with_history(b"aa", &mut log).unwrap().is_some());
            assert_eq!(regex.captures_with_history(b"aaa", &mut log).unwrap_err(), HistoryFull);
            assert_eq!(log.spans(1).count(), 0);
            assert!(regex.captures_with_history(b"aaaaaab", &mut log).unwrap().is_none());
            assert_eq!(regex.captures_with_history(b"a", &mut History::<0>::new()).unwrap_err(), HistoryFull);

            let mut growing = GrowingHistory::new();
            regex.captures_with_history(&[b'a'; 5000], &mut growing).unwrap();
            assert!(growing.spans(1).eq((0..5000).map(|at| at..at + 1)));
        }
    };
}
on_every_engine!(tests);

#[test]
fn without_the_option_a_repeated_group_is_an_error_and_not_a_short_list() {
    let error = tdfa!("(a)+").captures_with_history("aa", &mut GrowingHistory::new()).unwrap_err();
    assert_eq!(error, HistoryError::NotRecorded);
    assert!(error.to_string().contains("history = true") && !error.to_string().contains("full"));
    assert_eq!(tdfa!("(a)").captures_with_history("aa", &mut History::<1>::new()).unwrap_err(), HistoryFull);
    assert!(tdfa!("(a)+").table_bytes() < tdfa!("(a)+", history = true).table_bytes());
}
