;; Converts Base64 sixteen characters at a time, in any alphabet. `npm run assemble` writes it into kernel-code.ts.
;; The caller lays the memory out, and gives the addresses.
(module
  (import "host" "memory" (memory 1))

  ;; Turns characters into digits from 0 to 63, and skips each gap of whitespace that holds a line end. It stops at
  ;; anything else, so the text must end in a foreign character. Returns where it stopped, and where the digits end.
  ;; The digits may take the text's place, if they start 16 bytes before it.
  ;;
  ;; A character's high four bits are its row, and the low four its column. The tables are:
  ;;     0  what each byte means, as in alphabets.ts
  ;;   256  for each column, a bit for each row in which it holds a digit
  ;;   272  for each row, its bit
  ;;   288  for each row, what to add to a character to get its digit
  ;;   304  sixteen times the one character that its row does not suit. It is given row 0, which has no digits.
  (func (export "readDigits")
    (param $from i32) (param $to i32) (param $tables i32) (param $lineEnd i32) (param $space i32) (result i32 i32)
    (local $columns v128) (local $rowBits v128) (local $shifts v128) (local $odd v128) (local $lowFour v128)
    (local $text v128) (local $rows v128)
    ;; The last block that held a whole gap, its other characters as bits, and how far it took us.
    (local $lastText v128) (local $lastOthers i32) (local $lastDigits i32) (local $lastLength i32)
    (local $others i32) (local $at i32) (local $meaning i32) (local $hasLineEnd i32)
    (local.set $columns (v128.load offset=256 (local.get $tables)))
    (local.set $rowBits (v128.load offset=272 (local.get $tables)))
    (local.set $shifts (v128.load offset=288 (local.get $tables)))
    (local.set $odd (v128.load offset=304 (local.get $tables)))
    (local.set $lowFour (i8x16.splat (i32.const 15)))

    (loop $block
      (local.set $text (v128.load (local.get $from)))
      (local.set $rows (v128.and (i16x8.shr_u (local.get $text) (i32.const 4)) (local.get $lowFour)))
      (v128.store (local.get $to)
        (i8x16.add (local.get $text)
          (i8x16.swizzle (local.get $shifts)
            (v128.andnot (local.get $rows) (i8x16.eq (local.get $text) (local.get $odd))))))
      (local.set $others
        (i8x16.bitmask
          (i8x16.eq (v128.const i64x2 0 0)
            (v128.and
              (i8x16.swizzle (local.get $columns) (v128.and (local.get $text) (local.get $lowFour)))
              (i8x16.swizzle (local.get $rowBits) (local.get $rows))))))
      (if (i32.eqz (local.get $others))
        (then
          (local.set $from (i32.add (local.get $from) (i32.const 16)))
          (local.set $to (i32.add (local.get $to) (i32.const 16)))
          (br $block)))

      ;; What was stored from the first other character on is overwritten by the next block.
      ;; Lines mostly end alike. The next load then need not wait for this block's result.
      (if (i32.eq (local.get $others) (local.get $lastOthers))
        (then
          (if (i32.eqz (i32.and (local.get $others) (i8x16.bitmask (i8x16.ne (local.get $text) (local.get $lastText)))))
            (then
              (local.set $from (i32.add (local.get $from) (local.get $lastLength)))
              (local.set $to (i32.add (local.get $to) (local.get $lastDigits)))
              (br $block)))))

      (local.set $lastDigits (i32.ctz (local.get $others)))
      (local.set $to (i32.add (local.get $to) (local.get $lastDigits)))
      (local.set $at (i32.add (local.get $from) (local.get $lastDigits)))
      (local.set $hasLineEnd (i32.const 0))
      (loop $gap
        (local.set $meaning (i32.load8_u (i32.add (local.get $tables) (i32.load8_u (local.get $at)))))
        (if (i32.or (i32.eq (local.get $meaning) (local.get $lineEnd)) (i32.eq (local.get $meaning) (local.get $space)))
          (then
            (local.set $hasLineEnd (i32.or (local.get $hasLineEnd) (i32.eq (local.get $meaning) (local.get $lineEnd))))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (br $gap))))
      (if (local.get $hasLineEnd)
        (then
          (local.set $lastText (local.get $text))
          (local.set $lastLength (i32.sub (local.get $at) (local.get $from)))
          (local.set $lastOthers
            (select (local.get $others) (i32.const 0) (i32.le_u (local.get $lastLength) (i32.const 16))))
          (local.set $from (local.get $at))
          (br $block))))
    (i32.add (local.get $from) (local.get $lastDigits))
    (local.get $to))

  ;; Turns each four digits into three bytes. It may overshoot by a block.
  (func (export "packDigits") (param $from i32) (param $end i32) (param $to i32)
    (local $twelveBits v128) (local $weights v128) (local $bits v128)
    (local.set $twelveBits (i16x8.splat (i32.const 0x0fff)))
    (local.set $weights (i32x4.splat (i32.const 0x00011000)))
    (loop $block
      (local.set $bits (v128.load (local.get $from)))
      (v128.store (local.get $to)
        (i8x16.swizzle
          (i32x4.dot_i16x8_s (local.get $weights)
            (v128.and (local.get $twelveBits)
              (v128.or (i16x8.shl (local.get $bits) (i32.const 6)) (i16x8.shr_u (local.get $bits) (i32.const 8)))))
          (v128.const i8x16 2 1 0 6 5 4 10 9 8 14 13 12 0 0 0 0)))
      (local.set $to (i32.add (local.get $to) (i32.const 12)))
      (br_if $block (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 16))) (local.get $end)))))

  ;; Replaces each ASCII character by its entry in a table of 128, and any other by zero. It may overshoot by a block.
  (func (export "translate") (param $from i32) (param $end i32) (param $table i32)
    (local $text v128) (local $new v128) (local $sixteen v128)
    (local.set $sixteen (i8x16.splat (i32.const 16)))
    (loop $block
      (local.set $text (v128.load (local.get $from)))
      (local.set $new (v128.const i64x2 0 0))
      ;; A row at a time. An index outside the row gives zero.
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=0 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=16 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=32 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=48 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=64 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=80 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=96 (local.get $table)) (local.get $text))))
      (local.set $text (i8x16.sub (local.get $text) (local.get $sixteen)))
      (local.set $new (v128.or (local.get $new) (i8x16.swizzle (v128.load offset=112 (local.get $table)) (local.get $text))))
      (v128.store (local.get $from) (local.get $new))
      (br_if $block (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 16))) (local.get $end)))))

  ;; Turns each three bytes into four characters. It may overshoot by a block. The tables are:
  ;;     0  the 64 characters
  ;;    64  what to add to a digit to get its character: for those below 26, for the next 26, and for each of the last
  ;;        twelve. It is quicker, and used if `$hasRanges`.
  ;;    78  25 and 51, where those ranges end. As constants, V8 would build them anew for each block.
  (func (export "encodeGroups") (param $from i32) (param $end i32) (param $to i32) (param $tables i32) (param $hasRanges i32)
    (local $ranges v128) (local $lastOfFirst v128) (local $lastOfSecond v128) (local $sixteen v128)
    (local $evenShifts v128) (local $oddBits v128) (local $oddShifts v128) (local $bits v128) (local $digits v128)
    (local.set $ranges (v128.load offset=64 (local.get $tables)))
    (local.set $lastOfFirst (v128.load8_splat offset=78 (local.get $tables)))
    (local.set $lastOfSecond (v128.load8_splat offset=79 (local.get $tables)))
    (local.set $sixteen (i8x16.splat (i32.const 16)))
    (local.set $evenShifts (i32x4.splat (i32.const 0x00100001)))
    (local.set $oddBits (i32x4.splat (i32.const 0x003f03f0)))
    (local.set $oddShifts (i32x4.splat (i32.const 0x01000010)))
    (loop $block
      ;; A group becomes two 16-bit lanes that hold two digits each. Multiplying shifts each lane by its own count.
      (local.set $bits
        (i8x16.swizzle (v128.load (local.get $from)) (v128.const i8x16 1 0 2 1 4 3 5 4 7 6 8 7 10 9 11 10)))
      (local.set $digits
        (v128.or
          (i16x8.shr_u (i16x8.mul (local.get $bits) (local.get $evenShifts)) (i32.const 10))
          (i16x8.mul (v128.and (local.get $bits) (local.get $oddBits)) (local.get $oddShifts))))
      (v128.store (local.get $to)
        (if (result v128) (local.get $hasRanges)
          (then
            (i8x16.add (local.get $digits)
              (i8x16.swizzle (local.get $ranges)
                (i8x16.sub
                  (i8x16.sub_sat_u (local.get $digits) (local.get $lastOfSecond))
                  (i8x16.gt_s (local.get $digits) (local.get $lastOfFirst))))))
          ;; A row at a time. An index outside the row gives zero.
          (else
            (i8x16.swizzle (v128.load offset=0 (local.get $tables)) (local.get $digits))
            (local.set $digits (i8x16.sub (local.get $digits) (local.get $sixteen)))
            (v128.or (i8x16.swizzle (v128.load offset=16 (local.get $tables)) (local.get $digits)))
            (local.set $digits (i8x16.sub (local.get $digits) (local.get $sixteen)))
            (v128.or (i8x16.swizzle (v128.load offset=32 (local.get $tables)) (local.get $digits)))
            (local.set $digits (i8x16.sub (local.get $digits) (local.get $sixteen)))
            (v128.or (i8x16.swizzle (v128.load offset=48 (local.get $tables)) (local.get $digits))))))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $block (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 12))) (local.get $end)))))

  ;; Copies characters into lines, of which the first has `$room` left, and returns where they end. A line's end is
  ;; written only when more follows. It may overshoot by five blocks.
  (func (export "wrapLines")
    (param $from i32) (param $end i32) (param $to i32) (param $room i32) (param $width i32)
    (param $eol i32) (param $eolLength i32) (result i32)
    (local $moved i32) (local $source i32) (local $target i32)
    (loop $line
      (local.set $moved (i32.const 0))
      (loop $characters
        (local.set $source (i32.add (local.get $from) (local.get $moved)))
        (local.set $target (i32.add (local.get $to) (local.get $moved)))
        (v128.store offset=0 (local.get $target) (v128.load offset=0 (local.get $source)))
        (v128.store offset=16 (local.get $target) (v128.load offset=16 (local.get $source)))
        (v128.store offset=32 (local.get $target) (v128.load offset=32 (local.get $source)))
        (v128.store offset=48 (local.get $target) (v128.load offset=48 (local.get $source)))
        (v128.store offset=64 (local.get $target) (v128.load offset=64 (local.get $source)))
        (br_if $characters (i32.lt_u (local.tee $moved (i32.add (local.get $moved) (i32.const 80))) (local.get $room))))
      (local.set $to (i32.add (local.get $to) (local.get $room)))
      (if (i32.lt_u (local.tee $from (i32.add (local.get $from) (local.get $room))) (local.get $end))
        (then
          (local.set $moved (i32.const 0))
          (loop $separator
            (v128.store (i32.add (local.get $to) (local.get $moved))
              (v128.load (i32.add (local.get $eol) (local.get $moved))))
            (br_if $separator
              (i32.lt_u (local.tee $moved (i32.add (local.get $moved) (i32.const 16))) (local.get $eolLength))))
          (local.set $to (i32.add (local.get $to) (local.get $eolLength)))
          (local.set $room (local.get $width))
          (br $line))))
    (i32.sub (local.get $to) (i32.sub (local.get $from) (local.get $end)))))
