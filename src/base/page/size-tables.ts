// The standard page sizes. Where two have the same size, the earlier one names it.

/** Qt's id, the size, the Windows `DMPAPER` number or 0, and the PPD key where that differs from the id. */
export const QT_SIZES: readonly (readonly [id: string, size: string, windowsId: number, ppdKey?: string])[] = [
  ["A4", "210x297mm", 9],
  ["B5", "176x250mm", 0, "ISOB5"],
  ["Letter", "8.5x11in", 1],
  ["Legal", "8.5x14in", 5],
  ["Executive", "7.5x10in", 0, "Executive.7.5x10in"],
  ["A0", "841x1189mm", 0],
  ["A1", "594x841mm", 0],
  ["A2", "420x594mm", 66],
  ["A3", "297x420mm", 8],
  ["A5", "148x210mm", 11],
  ["A6", "105x148mm", 70],
  ["A7", "74x105mm", 0],
  ["A8", "52x74mm", 0],
  ["A9", "37x52mm", 0],
  ["B0", "1000x1414mm", 0, "ISOB0"],
  ["B1", "707x1000mm", 0, "ISOB1"],
  ["B10", "31x44mm", 0, "ISOB10"],
  ["B2", "500x707mm", 0, "ISOB2"],
  ["B3", "353x500mm", 0, "ISOB3"],
  ["B4", "250x353mm", 42, "ISOB4"],
  ["B6", "125x176mm", 0, "ISOB6"],
  ["B7", "88x125mm", 0, "ISOB7"],
  ["B8", "62x88mm", 0, "ISOB8"],
  ["B9", "44x62mm", 0, "ISOB9"],
  ["C5E", "162x229mm", 28, "EnvC5"],
  ["Comm10E", "4.125x9.5in", 20, "Env10"],
  ["DLE", "110x220mm", 27, "EnvDL"],
  ["Folio", "210x330mm", 0],
  ["Ledger", "17x11in", 4],
  ["Tabloid", "11x17in", 3],
  ["A10", "26x37mm", 0],
  ["A3Extra", "322x445mm", 63],
  ["A4Extra", "235.5x322.3mm", 53],
  ["A4Plus", "210x330mm", 60],
  ["A4Small", "210x297mm", 10],
  ["A5Extra", "174x235mm", 64],
  ["B5Extra", "201x276mm", 65, "ISOB5Extra"],
  ["JisB0", "1030x1456mm", 0, "B0"],
  ["JisB1", "728x1030mm", 0, "B1"],
  ["JisB2", "515x728mm", 0, "B2"],
  ["JisB3", "364x515mm", 0, "B3"],
  ["JisB4", "257x364mm", 12, "B4"],
  ["JisB5", "182x257mm", 13, "B5"],
  ["JisB6", "128x182mm", 88, "B6"],
  ["JisB7", "91x128mm", 0, "B7"],
  ["JisB8", "64x91mm", 0, "B8"],
  ["JisB9", "45x64mm", 0, "B9"],
  ["JisB10", "32x45mm", 0, "B10"],
  ["AnsiC", "17x22in", 0],
  ["AnsiD", "22x34in", 0],
  ["AnsiE", "34x44in", 0],
  ["LegalExtra", "9.5x15in", 51],
  ["LetterExtra", "9.5x12in", 50],
  ["LetterPlus", "8.5x12.69in", 59],
  ["LetterSmall", "8.5x11in", 2],
  ["TabloidExtra", "12x18in", 52],
  ["ArchA", "9x12in", 0],
  ["ArchB", "12x18in", 0],
  ["ArchC", "18x24in", 24],
  ["ArchD", "24x36in", 25],
  ["ArchE", "36x48in", 26],
  ["Imperial7x9", "7x9in", 0, "7x9"],
  ["Imperial8x10", "8x10in", 0, "8x10"],
  ["Imperial9x11", "9x11in", 44, "9x11"],
  ["Imperial9x12", "9x12in", 0, "9x12"],
  ["Imperial10x11", "10x11in", 45, "10x11"],
  ["Imperial10x13", "10x13in", 0, "10x13"],
  ["Imperial10x14", "10x14in", 16, "10x14"],
  ["Imperial12x11", "12x11in", 90, "12x11"],
  ["Imperial15x11", "15x11in", 46, "15x11"],
  ["ExecutiveStandard", "7.25x10.5in", 7, "Executive"],
  ["Note", "8.5x11in", 18],
  ["Quarto", "8.5x10.83in", 15],
  ["Statement", "5.5x8.5in", 6],
  ["SuperA", "227x356mm", 57],
  ["SuperB", "305x487mm", 58],
  ["Postcard", "100x148mm", 43],
  ["DoublePostcard", "200x148mm", 69],
  ["Prc16K", "146x215mm", 93],
  ["Prc32K", "97x151mm", 94],
  ["Prc32KBig", "97x151mm", 95],
  ["FanFoldUS", "14.875x11in", 39],
  ["FanFoldGerman", "8.5x12in", 40],
  ["FanFoldGermanLegal", "8.5x13in", 41],
  ["EnvelopeB4", "250x353mm", 33, "EnvISOB4"],
  ["EnvelopeB5", "176x250mm", 34, "EnvISOB5"],
  ["EnvelopeB6", "176x125mm", 35, "EnvISOB6"],
  ["EnvelopeC0", "917x1297mm", 0, "EnvC0"],
  ["EnvelopeC1", "648x917mm", 0, "EnvC1"],
  ["EnvelopeC2", "458x648mm", 0, "EnvC2"],
  ["EnvelopeC3", "324x458mm", 29, "EnvC3"],
  ["EnvelopeC4", "229x324mm", 30, "EnvC4"],
  ["EnvelopeC6", "114x162mm", 31, "EnvC6"],
  ["EnvelopeC65", "114x229mm", 32, "EnvC65"],
  ["EnvelopeC7", "81x114mm", 0, "EnvC7"],
  ["Envelope9", "3.875x8.875in", 19, "Env9"],
  ["Envelope11", "4.5x10.375in", 21, "Env11"],
  ["Envelope12", "4.75x11in", 22, "Env12"],
  ["Envelope14", "5x11.5in", 23, "Env14"],
  ["EnvelopeMonarch", "3.875x7.5in", 37, "EnvMonarch"],
  ["EnvelopePersonal", "3.625x6.5in", 38, "EnvPersonal"],
  ["EnvelopeChou3", "120x235mm", 73, "EnvChou3"],
  ["EnvelopeChou4", "90x205mm", 74, "EnvChou4"],
  ["EnvelopeInvite", "220x220mm", 47, "EnvInvite"],
  ["EnvelopeItalian", "110x230mm", 36, "EnvItalian"],
  ["EnvelopeKaku2", "240x332mm", 71, "EnvKaku2"],
  ["EnvelopeKaku3", "216x277mm", 72, "EnvKaku3"],
  ["EnvelopePrc1", "102x165mm", 96, "EnvPRC1"],
  ["EnvelopePrc2", "102x176mm", 97, "EnvPRC2"],
  ["EnvelopePrc3", "125x176mm", 98, "EnvPRC3"],
  ["EnvelopePrc4", "110x208mm", 99, "EnvPRC4"],
  ["EnvelopePrc5", "110x220mm", 100, "EnvPRC5"],
  ["EnvelopePrc6", "120x230mm", 101, "EnvPRC6"],
  ["EnvelopePrc7", "160x230mm", 102, "EnvPRC7"],
  ["EnvelopePrc8", "120x309mm", 103, "EnvPRC8"],
  ["EnvelopePrc9", "229x324mm", 104, "EnvPRC9"],
  ["EnvelopePrc10", "324x458mm", 105, "EnvPRC10"],
  ["EnvelopeYou4", "105x235mm", 91, "EnvYou4"],
];

/** Qt's second ids for some of its sizes. */
export const QT_ALIASES: Readonly<Record<string, string>> = {
  AnsiA: "Letter",
  AnsiB: "Ledger",
  EnvelopeC5: "C5E",
  EnvelopeDL: "DLE",
  Envelope10: "Comm10E",
};

/** The media names of PWG 5101.1. Each ends in its size. */
export const PWG_NAMES = `
  asme_f_28x40in iso_2a0_1189x1682mm iso_a0_841x1189mm iso_a0x3_1189x2523mm iso_a1_594x841mm iso_a1x3_841x1783mm
  iso_a1x4_841x2378mm iso_a2_420x594mm iso_a2x3_594x1261mm iso_a2x4_594x1682mm iso_a2x5_594x2102mm
  iso_a3-extra_322x445mm iso_a3_297x420mm iso_a3x3_420x891mm iso_a3x4_420x1189mm iso_a3x5_420x1486mm
  iso_a3x6_420x1783mm iso_a3x7_420x2080mm iso_a4-extra_235.5x322.3mm iso_a4-tab_225x297mm iso_a4_210x297mm
  iso_a4x3_297x630mm iso_a4x4_297x841mm iso_a4x5_297x1051mm iso_a4x6_297x1261mm iso_a4x7_297x1471mm
  iso_a4x8_297x1682mm iso_a4x9_297x1892mm iso_a5-extra_174x235mm iso_a5_148x210mm iso_a6_105x148mm iso_a7_74x105mm
  iso_a8_52x74mm iso_a9_37x52mm iso_a10_26x37mm iso_b0_1000x1414mm iso_b1_707x1000mm iso_b2_500x707mm iso_b3_353x500mm
  iso_b4_250x353mm iso_b5-extra_201x276mm iso_b5_176x250mm iso_b6_125x176mm iso_b6c4_125x324mm iso_b7_88x125mm
  iso_b8_62x88mm iso_b9_44x62mm iso_b10_31x44mm iso_c0_917x1297mm iso_c1_648x917mm iso_c2_458x648mm iso_c3_324x458mm
  iso_c4_229x324mm iso_c5_162x229mm iso_c6_114x162mm iso_c6c5_114x229mm iso_c7_81x114mm iso_c7c6_81x162mm
  iso_c8_57x81mm iso_c9_40x57mm iso_c10_28x40mm iso_dl_110x220mm iso_ra0_860x1220mm iso_ra1_610x860mm
  iso_ra2_430x610mm iso_ra3_305x430mm iso_ra4_215x305mm iso_sra0_900x1280mm iso_sra1_640x900mm iso_sra2_450x640mm
  iso_sra3_320x450mm iso_sra4_225x320mm jis_b0_1030x1456mm jis_b1_728x1030mm jis_b2_515x728mm jis_b3_364x515mm
  jis_b4_257x364mm jis_b5_182x257mm jis_b6_128x182mm jis_b7_91x128mm jis_b8_64x91mm jis_b9_45x64mm jis_b10_32x45mm
  jis_exec_216x330mm jpn_chou2_111.1x146mm jpn_chou3_120x235mm jpn_chou4_90x205mm jpn_chou40_90x225mm
  jpn_hagaki_100x148mm jpn_kahu_240x322.1mm jpn_kaku1_270x382mm jpn_kaku2_240x332mm jpn_kaku3_216x277mm
  jpn_kaku4_197x267mm jpn_kaku5_190x240mm jpn_kaku7_142x205mm jpn_kaku8_119x197mm jpn_oufuku_148x200mm
  jpn_you4_105x235mm jpn_you6_98x190mm na_5x7_5x7in na_6x9_6x9in na_7x9_7x9in na_9x11_9x11in na_10x11_10x11in
  na_10x13_10x13in na_10x14_10x14in na_10x15_10x15in na_11x12_11x12in na_11x15_11x15in na_12x19_12x19in
  na_a2_4.375x5.75in na_arch-a_9x12in na_arch-b_12x18in na_arch-c_18x24in na_arch-d_24x36in na_arch-e_36x48in
  na_b-plus_12x19.17in na_c5_6.5x9.5in na_c_17x22in na_d_22x34in na_e_34x44in na_edp_11x14in na_eur-edp_12x14in
  na_executive_7.25x10.5in na_f_44x68in na_fanfold-eur_8.5x12in na_fanfold-us_11x14.875in na_foolscap_8.5x13in
  na_govt-legal_8x13in na_govt-letter_8x10in na_index-3x5_3x5in na_index-4x6-ext_6x8in na_index-4x6_4x6in
  na_index-5x8_5x8in na_invoice_5.5x8.5in na_ledger_11x17in na_legal-extra_9.5x15in na_legal_8.5x14in
  na_letter-extra_9.5x12in na_letter-plus_8.5x12.69in na_letter_8.5x11in na_monarch_3.875x7.5in
  na_number-9_3.875x8.875in na_number-10_4.125x9.5in na_number-11_4.5x10.375in na_number-12_4.75x11in
  na_number-14_5x11.5in na_oficio_8.5x13.4in na_personal_3.625x6.5in na_quarto_8.5x10.83in na_super-a_8.94x14in
  na_super-b_13x19in na_wide-format_30x42in oe_photo-l_3.5x5in om_dai-pa-kai_275x395mm om_folio-sp_215x315mm
  om_folio_210x330mm om_invite_220x220mm om_italian_110x230mm om_juuro-ku-kai_198x275mm om_large-photo_200x300mm
  om_medium-photo_130x180mm om_pa-kai_267x389mm om_small-photo_100x150mm om_wide-photo_100x200mm prc_1_102x165mm
  prc_2_102x176mm prc_4_110x208mm prc_6_120x320mm prc_7_160x230mm prc_8_120x309mm prc_16k_146x215mm prc_32k_97x151mm
  roc_8k_10.75x15.5in roc_16k_7.75x10.75in
`;
