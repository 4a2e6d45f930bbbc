// What the library's functions take. One that is not named here takes single values.

function byName(groups: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(Object.entries(groups).flatMap(([key, names]) => names.split(/\s+/).map((name) => [name, key])));
}

/** In the letters of a `Definition`. */
export const PARAMETERS: ReadonlyMap<string, string> = byName({
  "r(r)":
    `AVEDEV AVERAGEA CONCAT DEVSQ GCD GEOMEAN HARMEAN IMPRODUCT IMSUM KURT LCM MAXA MEDIAN MINA MULTINOMIAL PRODUCT
    SKEW SKEW.P STDEVA STDEVPA SUMSQ VARA VARPA`,
  "a(a)":
    `CHISQ.TEST CHITEST CORREL COVAR COVARIANCE.P COVARIANCE.S F.TEST FREQUENCY FTEST GROWTH HSTACK INTERCEPT LINEST
    LOGEST MDETERM MINVERSE MMULT MODE MODE.MULT MODE.SNGL PEARSON RSQ SLOPE STEYX SUMX2MY2 SUMX2PY2 SUMXMY2 TRANSPOSE
    TREND VSTACK ARRAYTOTEXT CHOOSECOLS CHOOSEROWS DROP EXPAND FILTER SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRIMRANGE
    UNIQUE WRAPCOLS WRAPROWS PERCENTOF`,
  "a(v)": `IRR MIRR PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK.EXC QUARTILE
    QUARTILE.EXC QUARTILE.INC TRIMMEAN Z.TEST ZTEST`,
  "aa(v)": "PROB T.TEST TTEST XIRR",
  "v(a)": "FORECAST FORECAST.LINEAR FVSCHEDULE NPV XNPV",
  "rvr": "DAVERAGE DCOUNT DCOUNTA DGET DMAX DMIN DPRODUCT DSTDEV DSTDEVP DSUM DVAR DVARP",
  "rvr(r)": "TEXTJOIN",
  "vv|r": "NETWORKDAYS WORKDAY",
  "vv|vr": "NETWORKDAYS.INTL WORKDAY.INTL",
  "vvva": "SERIESSUM",
  "e": "ERROR.TYPE TYPE",
});

/** The places of the arguments that are dates, and "=" if the result is one. The library counts days from 1900 only. */
export const DATES: ReadonlyMap<string, string> = byName({
  "=": "DATE",
  "0": "WEEKDAY WEEKNUM ISOWEEKNUM",
  "0=": "EDATE EOMONTH",
  "01": "DATEDIF DAYS DAYS360 YEARFRAC",
  "012": "NETWORKDAYS",
  "013": "NETWORKDAYS.INTL",
  "02=": "WORKDAY",
  "03=": "WORKDAY.INTL",
});

/** Their results turn on the calendar too. They are refused in a workbook that counts from 1904. */
export const OF_SECURITIES = /^(ACCRINT|AMOR|COUP|DISC|M?DURATION|INTRATE|ODD[FL]|PRICE|RECEIVED|TBILL|YIELD)/;

/** They ask about the workbook itself, or take a function. The library sees only the values of the arguments. */
export const OUT_OF_REACH =
  /^(AREAS|CELL|FORMULATEXT|INFO|ISFORMULA|ISOMITTED|SHEETS?|BY(ROW|COL)|MAKEARRAY|MAP|REDUCE|SCAN)$/;

/** They see a number as the text that it shows. */
export const OF_TEXT = /^(CONCAT|EXACT|FIND|LEFT|LEN|LOWER|MID|PROPER|REPLACE|REPT|RIGHT|SUBSTITUTE|TEXT|TRIM|UPPER)/;

/** The library cannot be stopped, and these take a step for each unit of some arguments. */
export const COUNTING: ReadonlyMap<string, string> = byName({
  "0": "FACT FACTDOUBLE MUNIT",
  "2": "BASE",
  "1": "FIXED DOLLAR WORKDAY WORKDAY.INTL COMBIN COMBINA PERMUT REPT BESSELI BESSELJ BESSELK BESSELY",
  "01": "RANDARRAY",
  "12": "EXPAND",
  "34": "CUMIPMT CUMPRINC VDB",
  "3": "DB DDB",
});

/** These may take one for each unit of any. */
export const DISCRETE = /BINOM|HYPGEOM|POISSON|MULTINOMIAL/;

/** What an argument that is left empty stands for, by its place, where that is not the 0 that the library takes. */
export const DEFAULTS: Readonly<Record<string, Readonly<Record<number, number | boolean>>>> = {
  ADDRESS: { 2: 1, 3: true },
  DDB: { 4: 2 },
  DOLLAR: { 1: 2 },
  FIXED: { 1: 2 },
  SORT: { 1: 1, 2: 1, 3: false },
  SORTBY: { 2: 1, 4: 1, 6: 1, 8: 1 },
  TAKE: { 1: 2 ** 20, 2: 2 ** 14 },
  TEXTAFTER: { 2: 1, 3: 0, 4: 0 },
  TEXTBEFORE: { 2: 1, 3: 0, 4: 0 },
};

/** They move the values of their first argument about, where the library would turn an empty cell into 0. */
export const REARRANGING = /^(CHOOSE(COLS|ROWS)|DROP|FILTER|TAKE|TRANSPOSE|UNIQUE|WRAP(COLS|ROWS))$/;
