/** The five banks of words, spelled in the phonemes of phonemes.ts. `'` marks the stress, and `.` ends a word. */
export const WORD_BANKS: string[] = [
  `
"zero"        z ' iy r ow .
"one"         w ' ah n .
"two"         t ' uw .
"three"       th r ' iy .
"four"        f ' ao r .
"five"        f ' ay v .
"six"         s ' ih k s .
"seven"       s ' eh v ax n .
"eight"       ' ey t .
"nine"        n ' ay n .
"ten"         t ' eh n .
`,
  `
"red"         r ' eh d .
"orange"      ' ao r ih n jh .
"yellow"      y ' eh l ow .
"green"       g r ' iy n .
"blue"        b l ' uw .
"indigo"      ' ih n d ih g ow .
"violet"      v ' ay ax l ih t .
"black"       b l ' ae k .
"white"       w ' ay t .
"silver"      s ' ih l v er .
"gold"        g ' ow l d .
`,
  `
"alfa"        ' ae l f ax .
"bravo"       b r ' aa v ow .
"charlie"     ch ' aa r l iy .
"delta"       d ' eh l t ax .
"echo"        ' eh k ow .
"foxtrot"     f ' aa k s t r aa t .
"golf"        g ' aa l f .
"hotel"       hh ow t ' eh l .
"india"       ' ih n d iy ax .
"juliett"     jh ' uw l iy eh t .
"kilo"        k ' iy l ow .
"lima"        l ' iy m ax .
"mike"        m ' ay k .
"november"    n ow v ' eh m b er .
"oscar"       ' aa s k er .
"papa"        p ax p ' aa .
"quebec"      k eh b ' eh k .
"romeo"       r ' ow m iy ow .
"sierra"      s iy ' eh r ax .
"tango"       t ' ae ng g ow .
"uniform"     y ' uw n ih f ao r m .
"victor"      v ' ih k t er .
"whiskey"     w ' ih s k iy .
"x-ray"       ' eh k s r ey .
"yankee"      y ' ae ng k iy .
"zulu"        z ' uw l uw .
`,
  `
"analog"      ' ae n ax l aa g .
"digital"     d ' ih jh ih t ax l .
"modular"     m ' aa jh uh l er .
"synthesizer" s ' ih n th ax s ay z er .
"oscillator"  ' aa s ih l ey t er .
"filter"      f ' ih l t er .
"envelope"    ' eh n v ax l ow p .
"frequency"   f r ' iy k w ax n s iy .
"voltage"     v ' ow l t ih jh .
"sequence"    s ' iy k w ax n s .
"patch"       p ' ae ch .
"wave"        w ' ey v .
"noise"       n ' oy z .
"sound"       s ' aw n d .
`,
  `
"golem"       g ' ow l ax m .
"clay"        k l ' ey .
"stone"       s t ' ow n .
"river"       r ' ih v er .
"breath"      b r ' eh th .
"name"        n ' ey m .
"truth"       t r ' uw th .
"awake"       ax w ' ey k .
"alive"       ax l ' ay v .
"obey"        ow b ' ey .
"machine"     m ax sh ' iy n .
"dream"       d r ' iy m .
"sleep"       s l ' iy p .
"dust"        d ' ah s t .
`,
];
