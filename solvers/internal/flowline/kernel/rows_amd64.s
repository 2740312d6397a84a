#include "textflag.h"

TEXT ·maxAddAVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         n+24(FP), CX
	MOVL         toA+32(FP), AX
	MOVL         toB+36(FP), BX
	VMOVD        AX, X2
	VMOVD        BX, X3
	VPBROADCASTD X2, Y2
	VPBROADCASTD X3, Y3
	XORQ         AX, AX

next:
	VPADDD  (SI)(AX*4), Y2, Y0
	VPADDD  (DX)(AX*4), Y3, Y1
	VPMAXSD Y0, Y1, Y0
	VMOVDQU Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET

TEXT ·minAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ n+24(FP), CX
	XORQ AX, AX

next:
	VMOVDQU (SI)(AX*4), Y0
	VPMINSD (DX)(AX*4), Y0, Y0
	VMOVDQU Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET

TEXT ·coveredAVX2(SB), NOSPLIT, $0-33
	MOVQ    rows+0(FP), SI
	MOVQ    x+8(FP), DX
	MOVQ    cells+16(FP), BX
	MOVQ    n+24(FP), CX
	LEAQ    (SI)(BX*4), DI
	SHLQ    $2, CX
	VMOVDQU (DX), Y2
	MOVB    $0, ret+32(FP)

row:
	SUBQ      CX, DI
	CMPQ      DI, SI
	JCS       done
	VMOVDQU   (DI), Y0
	VPCMPGTD  Y2, Y0, Y0
	VPMOVMSKB Y0, BX
	TESTL     BX, BX
	JNZ       row
	MOVQ      $32, AX

part:
	CMPQ      AX, CX
	JGE       found
	VMOVDQU   (DI)(AX*1), Y0
	VPCMPGTD  (DX)(AX*1), Y0, Y0
	VPMOVMSKB Y0, BX
	TESTL     BX, BX
	JNZ       row
	ADDQ      $32, AX
	JMP       part

found:
	MOVB $1, ret+32(FP)

done:
	VZEROUPPER
	RET
