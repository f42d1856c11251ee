// The blocks of Unicode 14.0 (Blocks.txt, © Unicode, Inc.), for `\p{IsName}`.

/** Each name without spaces, then its first code point and the one past its last, in hexadecimal sixteens. */
const BLOCKS = `
BasicLatin:0:8 Latin-1Supplement:8:10 LatinExtended-A:10:18 LatinExtended-B:18:25 IPAExtensions:25:2b
SpacingModifierLetters:2b:30 CombiningDiacriticalMarks:30:37 GreekandCoptic:37:40 Cyrillic:40:50
CyrillicSupplement:50:53 Armenian:53:59 Hebrew:59:60 Arabic:60:70 Syriac:70:75 ArabicSupplement:75:78
Thaana:78:7c NKo:7c:80 Samaritan:80:84 Mandaic:84:86 SyriacSupplement:86:87 ArabicExtended-B:87:8a
ArabicExtended-A:8a:90 Devanagari:90:98 Bengali:98:a0 Gurmukhi:a0:a8 Gujarati:a8:b0 Oriya:b0:b8 Tamil:b8:c0
Telugu:c0:c8 Kannada:c8:d0 Malayalam:d0:d8 Sinhala:d8:e0 Thai:e0:e8 Lao:e8:f0 Tibetan:f0:100 Myanmar:100:10a
Georgian:10a:110 HangulJamo:110:120 Ethiopic:120:138 EthiopicSupplement:138:13a Cherokee:13a:140
UnifiedCanadianAboriginalSyllabics:140:168 Ogham:168:16a Runic:16a:170 Tagalog:170:172 Hanunoo:172:174
Buhid:174:176 Tagbanwa:176:178 Khmer:178:180 Mongolian:180:18b
UnifiedCanadianAboriginalSyllabicsExtended:18b:190 Limbu:190:195 TaiLe:195:198 NewTaiLue:198:19e
KhmerSymbols:19e:1a0 Buginese:1a0:1a2 TaiTham:1a2:1ab CombiningDiacriticalMarksExtended:1ab:1b0
Balinese:1b0:1b8 Sundanese:1b8:1bc Batak:1bc:1c0 Lepcha:1c0:1c5 OlChiki:1c5:1c8 CyrillicExtended-C:1c8:1c9
GeorgianExtended:1c9:1cc SundaneseSupplement:1cc:1cd VedicExtensions:1cd:1d0 PhoneticExtensions:1d0:1d8
PhoneticExtensionsSupplement:1d8:1dc CombiningDiacriticalMarksSupplement:1dc:1e0
LatinExtendedAdditional:1e0:1f0 GreekExtended:1f0:200 GeneralPunctuation:200:207
SuperscriptsandSubscripts:207:20a CurrencySymbols:20a:20d CombiningDiacriticalMarksforSymbols:20d:210
LetterlikeSymbols:210:215 NumberForms:215:219 Arrows:219:220 MathematicalOperators:220:230
MiscellaneousTechnical:230:240 ControlPictures:240:244 OpticalCharacterRecognition:244:246
EnclosedAlphanumerics:246:250 BoxDrawing:250:258 BlockElements:258:25a GeometricShapes:25a:260
MiscellaneousSymbols:260:270 Dingbats:270:27c MiscellaneousMathematicalSymbols-A:27c:27f
SupplementalArrows-A:27f:280 BraillePatterns:280:290 SupplementalArrows-B:290:298
MiscellaneousMathematicalSymbols-B:298:2a0 SupplementalMathematicalOperators:2a0:2b0
MiscellaneousSymbolsandArrows:2b0:2c0 Glagolitic:2c0:2c6 LatinExtended-C:2c6:2c8 Coptic:2c8:2d0
GeorgianSupplement:2d0:2d3 Tifinagh:2d3:2d8 EthiopicExtended:2d8:2de CyrillicExtended-A:2de:2e0
SupplementalPunctuation:2e0:2e8 CJKRadicalsSupplement:2e8:2f0 KangxiRadicals:2f0:2fe
IdeographicDescriptionCharacters:2ff:300 CJKSymbolsandPunctuation:300:304 Hiragana:304:30a Katakana:30a:310
Bopomofo:310:313 HangulCompatibilityJamo:313:319 Kanbun:319:31a BopomofoExtended:31a:31c CJKStrokes:31c:31f
KatakanaPhoneticExtensions:31f:320 EnclosedCJKLettersandMonths:320:330 CJKCompatibility:330:340
CJKUnifiedIdeographsExtensionA:340:4dc YijingHexagramSymbols:4dc:4e0 CJKUnifiedIdeographs:4e0:a00
YiSyllables:a00:a49 YiRadicals:a49:a4d Lisu:a4d:a50 Vai:a50:a64 CyrillicExtended-B:a64:a6a Bamum:a6a:a70
ModifierToneLetters:a70:a72 LatinExtended-D:a72:a80 SylotiNagri:a80:a83 CommonIndicNumberForms:a83:a84
Phags-pa:a84:a88 Saurashtra:a88:a8e DevanagariExtended:a8e:a90 KayahLi:a90:a93 Rejang:a93:a96
HangulJamoExtended-A:a96:a98 Javanese:a98:a9e MyanmarExtended-B:a9e:aa0 Cham:aa0:aa6
MyanmarExtended-A:aa6:aa8 TaiViet:aa8:aae MeeteiMayekExtensions:aae:ab0 EthiopicExtended-A:ab0:ab3
LatinExtended-E:ab3:ab7 CherokeeSupplement:ab7:abc MeeteiMayek:abc:ac0 HangulSyllables:ac0:d7b
HangulJamoExtended-B:d7b:d80 HighSurrogates:d80:db8 HighPrivateUseSurrogates:db8:dc0 LowSurrogates:dc0:e00
PrivateUseArea:e00:f90 CJKCompatibilityIdeographs:f90:fb0 AlphabeticPresentationForms:fb0:fb5
ArabicPresentationForms-A:fb5:fe0 VariationSelectors:fe0:fe1 VerticalForms:fe1:fe2 CombiningHalfMarks:fe2:fe3
CJKCompatibilityForms:fe3:fe5 SmallFormVariants:fe5:fe7 ArabicPresentationForms-B:fe7:ff0
HalfwidthandFullwidthForms:ff0:fff Specials:fff:1000 LinearBSyllabary:1000:1008 LinearBIdeograms:1008:1010
AegeanNumbers:1010:1014 AncientGreekNumbers:1014:1019 AncientSymbols:1019:101d PhaistosDisc:101d:1020
Lycian:1028:102a Carian:102a:102e CopticEpactNumbers:102e:1030 OldItalic:1030:1033 Gothic:1033:1035
OldPermic:1035:1038 Ugaritic:1038:103a OldPersian:103a:103e Deseret:1040:1045 Shavian:1045:1048
Osmanya:1048:104b Osage:104b:1050 Elbasan:1050:1053 CaucasianAlbanian:1053:1057 Vithkuqi:1057:105c
LinearA:1060:1078 LatinExtended-F:1078:107c CypriotSyllabary:1080:1084 ImperialAramaic:1084:1086
Palmyrene:1086:1088 Nabataean:1088:108b Hatran:108e:1090 Phoenician:1090:1092 Lydian:1092:1094
MeroiticHieroglyphs:1098:109a MeroiticCursive:109a:10a0 Kharoshthi:10a0:10a6 OldSouthArabian:10a6:10a8
OldNorthArabian:10a8:10aa Manichaean:10ac:10b0 Avestan:10b0:10b4 InscriptionalParthian:10b4:10b6
InscriptionalPahlavi:10b6:10b8 PsalterPahlavi:10b8:10bb OldTurkic:10c0:10c5 OldHungarian:10c8:10d0
HanifiRohingya:10d0:10d4 RumiNumeralSymbols:10e6:10e8 Yezidi:10e8:10ec OldSogdian:10f0:10f3 Sogdian:10f3:10f7
OldUyghur:10f7:10fb Chorasmian:10fb:10fe Elymaic:10fe:1100 Brahmi:1100:1108 Kaithi:1108:110d
SoraSompeng:110d:1110 Chakma:1110:1115 Mahajani:1115:1118 Sharada:1118:111e SinhalaArchaicNumbers:111e:1120
Khojki:1120:1125 Multani:1128:112b Khudawadi:112b:1130 Grantha:1130:1138 Newa:1140:1148 Tirhuta:1148:114e
Siddham:1158:1160 Modi:1160:1166 MongolianSupplement:1166:1168 Takri:1168:116d Ahom:1170:1175 Dogra:1180:1185
WarangCiti:118a:1190 DivesAkuru:1190:1196 Nandinagari:119a:11a0 ZanabazarSquare:11a0:11a5 Soyombo:11a5:11ab
UnifiedCanadianAboriginalSyllabicsExtended-A:11ab:11ac PauCinHau:11ac:11b0 Bhaiksuki:11c0:11c7
Marchen:11c7:11cc MasaramGondi:11d0:11d6 GunjalaGondi:11d6:11db Makasar:11ee:11f0 LisuSupplement:11fb:11fc
TamilSupplement:11fc:1200 Cuneiform:1200:1240 CuneiformNumbersandPunctuation:1240:1248
EarlyDynasticCuneiform:1248:1255 Cypro-Minoan:12f9:1300 EgyptianHieroglyphs:1300:1343
EgyptianHieroglyphFormatControls:1343:1344 AnatolianHieroglyphs:1440:1468 BamumSupplement:1680:16a4
Mro:16a4:16a7 Tangsa:16a7:16ad BassaVah:16ad:16b0 PahawhHmong:16b0:16b9 Medefaidrin:16e4:16ea Miao:16f0:16fa
IdeographicSymbolsandPunctuation:16fe:1700 Tangut:1700:1880 TangutComponents:1880:18b0
KhitanSmallScript:18b0:18d0 TangutSupplement:18d0:18d8 KanaExtended-B:1aff:1b00 KanaSupplement:1b00:1b10
KanaExtended-A:1b10:1b13 SmallKanaExtension:1b13:1b17 Nushu:1b17:1b30 Duployan:1bc0:1bca
ShorthandFormatControls:1bca:1bcb ZnamennyMusicalNotation:1cf0:1cfd ByzantineMusicalSymbols:1d00:1d10
MusicalSymbols:1d10:1d20 AncientGreekMusicalNotation:1d20:1d25 MayanNumerals:1d2e:1d30
TaiXuanJingSymbols:1d30:1d36 CountingRodNumerals:1d36:1d38 MathematicalAlphanumericSymbols:1d40:1d80
SuttonSignWriting:1d80:1dab LatinExtended-G:1df0:1e00 GlagoliticSupplement:1e00:1e03
NyiakengPuachueHmong:1e10:1e15 Toto:1e29:1e2c Wancho:1e2c:1e30 EthiopicExtended-B:1e7e:1e80
MendeKikakui:1e80:1e8e Adlam:1e90:1e96 IndicSiyaqNumbers:1ec7:1ecc OttomanSiyaqNumbers:1ed0:1ed5
ArabicMathematicalAlphabeticSymbols:1ee0:1ef0 MahjongTiles:1f00:1f03 DominoTiles:1f03:1f0a
PlayingCards:1f0a:1f10 EnclosedAlphanumericSupplement:1f10:1f20 EnclosedIdeographicSupplement:1f20:1f30
MiscellaneousSymbolsandPictographs:1f30:1f60 Emoticons:1f60:1f65 OrnamentalDingbats:1f65:1f68
TransportandMapSymbols:1f68:1f70 AlchemicalSymbols:1f70:1f78 GeometricShapesExtended:1f78:1f80
SupplementalArrows-C:1f80:1f90 SupplementalSymbolsandPictographs:1f90:1fa0 ChessSymbols:1fa0:1fa7
SymbolsandPictographsExtended-A:1fa7:1fb0 SymbolsforLegacyComputing:1fb0:1fc0
CJKUnifiedIdeographsExtensionB:2000:2a6e CJKUnifiedIdeographsExtensionC:2a70:2b74
CJKUnifiedIdeographsExtensionD:2b74:2b82 CJKUnifiedIdeographsExtensionE:2b82:2ceb
CJKUnifiedIdeographsExtensionF:2ceb:2ebf CJKCompatibilityIdeographsSupplement:2f80:2fa2
CJKUnifiedIdeographsExtensionG:3000:3135 Tags:e000:e008 VariationSelectorsSupplement:e010:e01f
SupplementaryPrivateUseArea-A:f000:10000 SupplementaryPrivateUseArea-B:10000:11000
`;

/** The names that XML Schema 1.0 took from Unicode 3.1. */
const FORMER_NAMES = new Map([
  ['Greek', ['GreekandCoptic']],
  ['CombiningMarksforSymbols', ['CombiningDiacriticalMarksforSymbols']],
  ['PrivateUse', ['PrivateUseArea', 'SupplementaryPrivateUseArea-A', 'SupplementaryPrivateUseArea-B']],
]);

/** The first and last code point of each range of a block; none if there is no such block. */
export function rangesOfBlock(name: string): [number, number][] {
  const wanted = FORMER_NAMES.get(name) ?? [name];
  return BLOCKS.split(/\s/)
    .map((entry) => entry.split(':'))
    .filter(([block, start]) => start !== undefined && wanted.includes(block))
    .map(([, start, end]) => [parseInt(start, 16) * 16, parseInt(end, 16) * 16 - 1]);
}
