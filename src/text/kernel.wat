;; The work that is done on every character of a text. `npm run assemble` writes it into kernel-code.ts.
;; The caller lays the memory out, and gives the addresses. Each function may overshoot by a block.
(module
  (import "host" "memory" (memory 1))

  ;; Gives each byte of UTF-8 a code unit: its character for a first byte, and U+FFFF for the others. Returns 0 where
  ;; the bytes are not UTF-8, or hold a character from U+FFFF on. Zeros must stand before and after them.
  (func (export "widen") (param $from i32) (param $end i32) (param $to i32) (result i32)
    (local $first v128) (local $two v128) (local $three v128) (local $point v128)
    (local $isFurther v128) (local $leadsTwo v128) (local $leadsThree v128) (local $flaws v128)
    (local.set $from (i32.sub (local.get $from) (i32.const 2)))
    (loop $block
      (local.set $first (v128.load8x8_u offset=2 (local.get $from)))
      (local.set $leadsTwo (i16x8.gt_s (local.get $first) (i16x8.splat (i32.const 0xbf))))
      (local.set $leadsThree (i16x8.gt_s (local.get $first) (i16x8.splat (i32.const 0xdf))))
      (local.set $isFurther
        (v128.xor (local.get $leadsTwo) (i16x8.gt_s (local.get $first) (i16x8.splat (i32.const 0x7f)))))
      (local.set $two
        (v128.or (i16x8.shl (v128.and (local.get $first) (i16x8.splat (i32.const 0x1f))) (i32.const 6))
          (v128.and (v128.load8x8_u offset=3 (local.get $from)) (i16x8.splat (i32.const 0x3f)))))
      (local.set $three
        (v128.or (i16x8.shl (local.get $two) (i32.const 6))
          (v128.and (v128.load8x8_u offset=4 (local.get $from)) (i16x8.splat (i32.const 0x3f)))))
      (local.set $point
        (v128.bitselect (local.get $three)
          (v128.bitselect (local.get $two) (local.get $first) (local.get $leadsTwo))
          (local.get $leadsThree)))
      (v128.store (local.get $to) (v128.or (local.get $point) (local.get $isFurther)))

      (local.set $flaws
        (v128.or (local.get $flaws)
          (v128.or
            ;; A further byte that no first byte calls for, or the lack of one.
            (v128.xor (local.get $isFurther)
              (v128.or
                (i16x8.gt_s (v128.load8x8_u offset=1 (local.get $from)) (i16x8.splat (i32.const 0xbf)))
                (i16x8.gt_s (v128.load8x8_u (local.get $from)) (i16x8.splat (i32.const 0xdf)))))
            (v128.or
              ;; A form that is longer than it need be.
              (v128.and (local.get $leadsTwo)
                (i16x8.lt_s (local.get $two) (v128.bitselect (i16x8.splat (i32.const 0x20)) (i16x8.splat (i32.const 0x80)) (local.get $leadsThree))))
              (v128.or
                (i16x8.gt_s (local.get $first) (i16x8.splat (i32.const 0xef)))
                (i16x8.eq (local.get $point) (i16x8.splat (i32.const 0xffff))))))))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $block (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 8))) (local.get $end))))
    (i32.eqz (v128.any_true (local.get $flaws))))

  ;; Gives each code unit a byte: its low one, with the high bit set unless it is ASCII. In three bit planes, it marks
  ;; the digits of the standard and URL-safe alphabets, the small letters, and the capitals.
  (func (export "classify") (param $from i32) (param $end i32) (param $codes i32) (param $planes i32) (param $planeSize i32)
    (local $front v128) (local $back v128) (local $text v128) (local $small v128) (local $capital v128)
    (loop $block
      (local.set $front (v128.load (local.get $from)))
      (local.set $back (v128.load offset=16 (local.get $from)))
      (local.set $text
        (i8x16.narrow_i16x8_u
          (i16x8.min_u (local.get $front)
            (v128.or (v128.and (local.get $front) (i16x8.splat (i32.const 0xff))) (i16x8.splat (i32.const 0x80))))
          (i16x8.min_u (local.get $back)
            (v128.or (v128.and (local.get $back) (i16x8.splat (i32.const 0xff))) (i16x8.splat (i32.const 0x80))))))
      (v128.store (local.get $codes) (local.get $text))
      ;; Adding moves a range to the top of the signed bytes, where one comparison finds it.
      (local.set $small
        (i8x16.gt_s (i8x16.add (local.get $text) (i8x16.splat (i32.const 5))) (i8x16.splat (i32.const 101))))
      (local.set $capital
        (i8x16.gt_s (i8x16.add (local.get $text) (i8x16.splat (i32.const 37))) (i8x16.splat (i32.const 101))))
      (i32.store16 (local.get $planes)
        (i8x16.bitmask
          (v128.or (v128.or (local.get $small) (local.get $capital))
            (v128.or
              (v128.or
                ;; "/" and the numerals.
                (i8x16.gt_s (i8x16.add (local.get $text) (i8x16.splat (i32.const 70))) (i8x16.splat (i32.const 116)))
                (i8x16.eq (local.get $text) (i8x16.splat (i32.const 0x2b))))
              (v128.or
                (i8x16.eq (local.get $text) (i8x16.splat (i32.const 0x2d)))
                (i8x16.eq (local.get $text) (i8x16.splat (i32.const 0x5f))))))))
      (i32.store16 (i32.add (local.get $planes) (local.get $planeSize)) (i8x16.bitmask (local.get $small)))
      (i32.store16 (i32.add (local.get $planes) (i32.shl (local.get $planeSize) (i32.const 1)))
        (i8x16.bitmask (local.get $capital)))
      (local.set $codes (i32.add (local.get $codes) (i32.const 16)))
      (local.set $planes (i32.add (local.get $planes) (i32.const 2)))
      (br_if $block (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 32))) (local.get $end)))))

  ;; The shift-or search. Lists the addresses at which four codes in a row have a bucket in common, and returns the list's
  ;; end. The table is at address 0. For each code it has 16 bits for each of the four places, and a zero bit allows its
  ;; bucket there.
  (func (export "findStarts") (param $from i32) (param $end i32) (param $list i32) (result i32)
    (local $state i64) (local $after0 i64) (local $after1 i64) (local $after2 i64) (local $after3 i64) (local $next i32)
    (local.set $state (i64.const -1))
    (loop $block
      (local.set $after0
        (i64.or (i64.shl (local.get $state) (i64.const 16))
          (i64.load (i32.shl (i32.load8_u offset=0 (local.get $from)) (i32.const 3)))))
      (local.set $after1
        (i64.or (i64.shl (local.get $after0) (i64.const 16))
          (i64.load (i32.shl (i32.load8_u offset=1 (local.get $from)) (i32.const 3)))))
      (local.set $after2
        (i64.or (i64.shl (local.get $after1) (i64.const 16))
          (i64.load (i32.shl (i32.load8_u offset=2 (local.get $from)) (i32.const 3)))))
      (local.set $after3
        (i64.or (i64.shl (local.get $after2) (i64.const 16))
          (i64.load (i32.shl (i32.load8_u offset=3 (local.get $from)) (i32.const 3)))))
      (local.set $next (i32.add (local.get $from) (i32.const 4)))
      (if
        (i64.lt_u
          (i64.and (i64.and (local.get $after0) (local.get $after1)) (i64.and (local.get $after2) (local.get $after3)))
          (i64.const 0xffff000000000000))
        ;; One of the four ends a start, so they are taken again one by one.
        (then
          (loop $code
            (local.set $state
              (i64.or (i64.shl (local.get $state) (i64.const 16))
                (i64.load (i32.shl (i32.load8_u (local.get $from)) (i32.const 3)))))
            (i32.store (local.get $list) (i32.sub (local.get $from) (i32.const 3)))
            (local.set $list
              (i32.add (local.get $list)
                (i32.shl (i64.lt_u (local.get $state) (i64.const 0xffff000000000000)) (i32.const 2))))
            (br_if $code (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 1))) (local.get $next))))))
      (local.set $state (local.get $after3))
      (br_if $block (i32.lt_u (local.tee $from (local.get $next)) (local.get $end))))
    (local.get $list)))
