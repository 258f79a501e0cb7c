//! An engine's reason to stop, as a report gives it.

pub fn stop(stop: s_res_term::Stop) -> s_res_report::Stop {
    match stop {
        s_res_term::Stop::Steps => s_res_report::Stop::Steps,
        s_res_term::Stop::Time => s_res_report::Stop::Time,
        s_res_term::Stop::Memory => s_res_report::Stop::Memory,
        s_res_term::Stop::Interrupted => s_res_report::Stop::Interrupted,
    }
}
