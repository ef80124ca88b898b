//! Guesses the code page of text that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

const EAST_ASIAN: [&Encoding; 4] = [EUC_KR, SHIFT_JIS, GBK, BIG5];
/// With more bytes beyond ASCII than this, the detector has enough to go by.
const FEW_BYTES: usize = 200;
/// Another code page must make the text this many times as likely to overrule the detector.
const OVERRULING_ODDS: f64 = 20.0;
/// The same for EUC-JP. Windows never saves it, so without kana the text is more likely Chinese.
const EUC_JP_ODDS: f64 = 0.1;
/// The chance of a character outside the everyday ones: 3% of a text, among some 10,000.
const RARE: f64 = 3e-6;
/// The chance of one ASCII letter.
const LETTER: f64 = 1e-2;

/// Syllables of everyday Korean and its loanwords. Unlike the Chinese and Japanese standards, the
/// Korean one does not set its common characters apart.
const COMMON_HANGUL: &str = "\
    가각간갈감갑값강같개객갤거건걸검것게겨격견결겸경계고곡곤골곰곱공과관광괴교구국군굴굽궁권귀규균\
    그극근글금급기긴길김깃까깔깨껍꼬꽃꾸꿀끄끈끼나낙난날남납낭내냄냉너넌널넘넛네넥넬넷녀년념노녹논\
    놀농높뇌누눈뉴느는늘능니닉닐님닛닝다닥단달닭담답당대댐더덕던덜덤덮데덴델도독돈돌동돼되된두둘둥\
    뒤뒷듀드득든들등디딩따딸땅때떡또뚜뜨띠라락란람랍랑래랙랜램랩랫략량러럭런럴럼럽레렉렌렛려력련렬\
    렴령례로록론롤롬롭롯롱뢰료룡루룸룹류륜률르른름릉리릭린릴림립릿링마막만많말맛망맞매맥맨머먹먼멀\
    메멘멜며면멸명모목몬몰몸못몽묘무묵문물뮤므미믹민밀밍및바박반받발밤밥방배백밴밸뱅버번벌범법베벤\
    벨벽변별병보복본볼봄봇봉부북분불붕붙뷰브블비빅빈빌빔빙빛빠빨빵뿌사삭산살삼삽상새색샌샘생샤샴샵\
    샷서석선설섬섭성세섹센셀셋셔션셜셰소속손솔솜송쇄쇠쇼수숙순술숫쉐쉬슈스슨슬습승시식신실심십싱싸\
    쌀쌍써쏘쓰씨아악안않알암압앙앞애액앤앨앰앱야약얀양어언얼엄업없었에엑엔엘엠여역연열염엽였영옆예\
    오옥온올옵옷와완왕왜외왼요욕용우욱운울움웃워원월웨웰웹위윈윙유육윤율융으은을음읍응의이익인일임\
    입있잉잎자작잔잘잠잡장재잭저적전절점접정제젝젠젤져조족존종좋좌주죽준줄중쥬즈즉즌즐즘증지직진질\
    짐집징짜짝쪽찌차착찬찰참창채책처척천철첨첩첫청체첼쳐초촉촌총최추축춘출춤충춰취츠측층치칙친칠침\
    칩칫칭카칸칼캐캔캠캡커컨컬컴컵컷케켄켓코콘콜콤콩쾌쿠쿨쿼퀴큐크큰클키킨킬킷킹타탁탄탈탐탑탕태택\
    탠탭탱터턴털테텍텐텔템토톡톤톨톱통퇴투튜트특튼틀티틱틴틸팀팁팅파판팔팜패팩팬퍼펀펌페펜펠편평폐\
    포폭폰폴폼표푸풀품풍퓨프플피픽핀필핏핑하학한할함합핫항해핵핸햄했행향허헌험헤헬혁현혈협형혜호혹\
    혼홀홈홍화확환활황회획횡효후훅훈휘휠휴흐흑흔흡흥희흰히힌힐힘";

/// A few bytes fit many code pages, so the one that gives the best header is taken.
pub fn guess(sample: &[u8], is_whole: bool, merit: impl Fn(&str) -> usize) -> &'static Encoding {
    let likeliest = likeliest(sample, is_whole);
    let pages = [likeliest].into_iter().chain(EAST_ASIAN).chain([WINDOWS_1252, WINDOWS_1251]);
    // Of equals the last is taken.
    let best = pages.rev().max_by_key(|page| merit(&page.decode_without_bom_handling(sample).0));
    best.unwrap_or(likeliest)
}

fn likeliest(sample: &[u8], is_whole: bool) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, is_whole);
    let detected = detector.guess(None, Utf8Detection::Deny);
    if detected.is_single_byte() || sample.iter().filter(|b| !b.is_ascii()).count() > FEW_BYTES {
        return detected;
    }
    // The same bytes are often valid in all of these, but are everyday characters in only one.
    let odds = if detected == EUC_JP { EUC_JP_ODDS } else { OVERRULING_ODDS };
    let to_beat = log_chance(sample, detected) + odds.ln();
    let rivals = EAST_ASIAN.map(|page| (page, log_chance(sample, page)));
    let best = rivals.into_iter().max_by(|one, other| one.1.total_cmp(&other.1));
    best.filter(|best| best.1 > to_beat).map_or(detected, |best| best.0)
}

fn log_chance(sample: &[u8], page: &'static Encoding) -> f64 {
    let Some(text) = page.decode_without_bom_handling_and_without_replacement(sample) else {
        return f64::NEG_INFINITY;
    };
    text.chars().filter(|&c| c >= '@').map(|c| chance(c, page).ln()).sum()
}

/// Roughly one over the number of everyday characters of its kind, which each standard lists first.
fn chance(character: char, page: &'static Encoding) -> f64 {
    // One page's second byte is another's letter, so letters cannot be free.
    if character.is_ascii() {
        return LETTER;
    }
    let mut buffer = [0; 4];
    let bytes = page.encode(character.encode_utf8(&mut buffer)).0;
    let code = bytes.iter().fold(0_u64, |code, &byte| code << 8 | u64::from(byte));
    let is_japanese = page == SHIFT_JIS || page == EUC_JP;
    match character {
        // Punctuation and full-width letters, which all of them have.
        '\u{3000}'..='\u{303f}' | '\u{ff01}'..='\u{ff5e}' => 1e-3,
        // Kana, in full and half width.
        '\u{3041}'..='\u{30ff}' if is_japanese => 3e-3,
        '\u{ff66}'..='\u{ff9f}' if page == SHIFT_JIS => 5e-3,
        '가'..='힣' if COMMON_HANGUL.contains(character) => 1.2e-3,
        '가'..='힣' if (0xb0a1..=0xc8fe).contains(&code) && code & 0xff > 0xa0 => 2e-5,
        _ if page == GBK && (0xb0a1..=0xd7f9).contains(&code) && code & 0xff > 0xa0 => 2.6e-4,
        _ if page == BIG5 && (0xa440..=0xc67e).contains(&code) => 1.8e-4,
        _ if page == SHIFT_JIS && (0x889f..=0x9872).contains(&code) => 2.6e-4,
        _ if page == EUC_JP && (0xb0a1..=0xcfd3).contains(&code) => 2.6e-4,
        _ => RARE,
    }
}
