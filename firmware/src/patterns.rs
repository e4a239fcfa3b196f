//! The patterns whose size is measured. Each macro hands its pattern, without anchors, and a line
//! that it matches to another macro.

#![allow(unused_macros, reason = "features choose which are used")]

macro_rules! timestamp {
    ($then:ident) => {
        $then!(
            br"([0-9]{4})-([0-9][0-9])-([0-9][0-9])T([0-9][0-9]):([0-9][0-9]):([0-9][0-9])(?:\.([0-9]+))?((?:\+|-)[0-9][0-9]:[0-9][0-9]|Z)",
            b"2026-12-21T08:15:42.125+01:00"
        )
    };
}

macro_rules! nmea_gga {
    ($then:ident) => {
        $then!(
            br"\$G[NP]GGA,([0-9]{6}\.[0-9]+),([0-9]+\.[0-9]+),(N|S),([0-9]+\.[0-9]+),(E|W),([0-8]),([0-9]+),([.0-9]+),(-?[.0-9]+),M,(-?[.0-9]+),M,[^,]*,[^*]*\*([A-F0-9][A-F0-9])",
            b"$GPGGA,081542.00,5130.440,N,00007.650,W,1,09,0.9,35.2,M,47.0,M,,*40"
        )
    };
}

#[cfg(not(feature = "nmea"))]
macro_rules! chosen {
    ($then:ident) => {
        timestamp!($then)
    };
}

#[cfg(feature = "nmea")]
macro_rules! chosen {
    ($then:ident) => {
        nmea_gga!($then)
    };
}
