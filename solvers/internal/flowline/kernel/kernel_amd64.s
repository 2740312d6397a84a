#include "textflag.h"

// STATION takes 8 products through a station. Y8, Y9 and Y10 hold its free, rest and weight.
#define STATION(offset, arrival, bound, waste) \
	VPADDD    offset(DI), Y8, Y11      \
	VPMAXSD   arrival, Y11, Y11        \
	VPADDD    offset(SI), Y11, arrival \
	VPADDD    Y9, Y11, Y12             \
	VPMAXSD   Y12, bound, bound        \
	VPSUBD    Y8, Y11, Y11             \
	VCVTDQ2PS Y11, Y11                 \
	VMULPS    Y10, Y11, Y11            \
	VADDPS    Y11, waste, waste

// WIDEN stores 8 lanes as 64-bit numbers. low is the lower half of all.
#define WIDEN(all, low, offset, to) \
	VPMOVSXDQ    low, Y11        \
	VMOVDQU      Y11, offset(to) \
	VEXTRACTI128 $1, all, X11    \
	VPMOVSXDQ    X11, Y11        \
	VMOVDQU      Y11, (offset+32)(to)

TEXT ·tryAVX2(SB), NOSPLIT, $0-88
	MOVQ         times+0(FP), SI
	MOVQ         setups+8(FP), DI
	MOVQ         blocks+16(FP), BX
	MOVQ         stations+24(FP), CX
	MOVQ         free+32(FP), R8
	MOVQ         rest+40(FP), R9
	MOVQ         weight+48(FP), R10
	MOVQ         ready+56(FP), AX
	MOVQ         bound+64(FP), R11
	MOVQ         end+72(FP), R12
	MOVQ         waste+80(FP), R13
	VMOVQ        AX, X7
	VPBROADCASTD X7, Y7

block:
	VMOVDQA Y7, Y0
	VMOVDQA Y7, Y1
	VPXOR   Y2, Y2, Y2
	VPXOR   Y3, Y3, Y3
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	XORQ    AX, AX

station:
	VPBROADCASTD (R8)(AX*8), Y8
	VPBROADCASTD (R9)(AX*8), Y9
	VBROADCASTSS (R10)(AX*4), Y10
	STATION(0, Y0, Y2, Y4)
	STATION(32, Y1, Y3, Y5)
	ADDQ         $64, SI
	ADDQ         $64, DI
	INCQ         AX
	CMPQ         AX, CX
	JLT          station

	WIDEN(Y2, X2, 0, R11)
	WIDEN(Y3, X3, 64, R11)
	WIDEN(Y0, X0, 0, R12)
	WIDEN(Y1, X1, 64, R12)
	VMOVUPS Y4, (R13)
	VMOVUPS Y5, 32(R13)
	ADDQ    $128, R11
	ADDQ    $128, R12
	ADDQ    $64, R13
	DECQ    BX
	JNZ     block

	VZEROUPPER
	RET
