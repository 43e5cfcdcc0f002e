#include "textflag.h"

// SWEEP passes over CX entries from BX, DX entries apart. PRODUCT leaves in X0
// and X1 the two factors of what to take from DI at the entry's index.
#define SWEEP(PRODUCT) \
	SHLQ $4, DX; \
	PCALIGN $32; \
loop: \
	MOVL (BX), AX; \
	MOVL 4(BX), R8; \
	VMOVSD 8(BX), X0; \
	PRODUCT; \
	VFNMADD213SD (DI)(AX*8), X1, X0; \
	VMOVSD X0, (DI)(AX*8); \
	ADDQ DX, BX; \
	DECQ CX; \
	JNE loop

#define PLAIN  VMOVSD (SI)(R8*8), X1
#define SCALED VMULSD (SI)(R8*8), X0, X0; VMOVSD (DI)(R8*8), X1

TEXT ·sweepFMA(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ first+16(FP), BX
	MOVQ count+24(FP), CX
	MOVQ step+32(FP), DX
	SWEEP(PLAIN)
	RET

TEXT ·sweepScaledFMA(SB), NOSPLIT, $0-40
	MOVQ v+0(FP), DI
	MOVQ scales+8(FP), SI
	MOVQ first+16(FP), BX
	MOVQ count+24(FP), CX
	MOVQ step+32(FP), DX
	SWEEP(SCALED)
	RET

// nonzerosAVX2 writes four places at a time, and advances by as many as count.
TEXT ·nonzerosAVX2(SB), NOSPLIT, $0-48
	MOVQ         found+0(FP), DI
	MOVQ         values+8(FP), SI
	MOVQ         count+16(FP), CX
	VBROADCASTSD negligible+24(FP), Y2
	MOVQ         setBits+32(FP), R8
	VPCMPEQD     Y3, Y3, Y3
	VPSLLD       $2, X3, X4             // -4 in each lane
	VPSRLQ       $1, Y3, Y3             // all but the sign
	VPXOR        X5, X5, X5
	XORQ         R10, R10

loop:
	VMOVUPD   (SI), Y0
	VANDPD    Y3, Y0, Y1
	VCMPPD    $0x1e, Y2, Y1, Y1
	VANDPD    Y1, Y0, Y0
	VMOVUPD   Y0, (SI)
	VMOVMSKPD Y1, AX
	POPCNTL   AX, DX
	SHLL      $4, AX
	VPADDD    (R8)(AX*1), X5, X6
	VMOVDQU   X6, (DI)(R10*4)
	ADDQ      DX, R10
	VPSUBD    X4, X5, X5
	ADDQ      $32, SI
	SUBQ      $4, CX
	JGT       loop
	MOVQ      R10, ret+40(FP)
	VZEROUPPER
	RET
