#include "textflag.h"

// combineAVX2 keeps a strip of up to six cache lines of dst in registers while
// it passes over the rows. EACHn applies an operation to the first n lines.
#define LOAD(offset, a, b)  VMOVUPD offset(DI), a; VMOVUPD offset+32(DI), b
#define ADD(offset, a, b)   VFMADD231PD offset(AX), Y12, a; VFMADD231PD offset+32(AX), Y12, b
#define STORE(offset, a, b) VMOVUPD a, offset(DI); VMOVUPD b, offset+32(DI)
#define EACH1(OP) OP(0, Y0, Y1)
#define EACH2(OP) EACH1(OP); OP(64, Y2, Y3)
#define EACH3(OP) EACH2(OP); OP(128, Y4, Y5)
#define EACH4(OP) EACH3(OP); OP(192, Y6, Y7)
#define EACH5(OP) EACH4(OP); OP(256, Y8, Y9)
#define EACH6(OP) EACH5(OP); OP(320, Y10, Y11)
#define STRIP(EACH, loop) \
	EACH(LOAD); \
	XORQ BX, BX; \
loop: \
	MOVLQSX (R8)(BX*4), AX; \
	IMULQ DX, AX; \
	ADDQ SI, AX; \
	VBROADCASTSD (R9)(BX*8), Y12; \
	EACH(ADD); \
	INCQ BX; \
	CMPQ BX, R10; \
	JLT loop; \
	EACH(STORE)

TEXT ·combineAVX2(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ width+8(FP), CX
	MOVQ data+16(FP), SI
	MOVQ stride+24(FP), DX
	MOVQ rows+32(FP), R8
	MOVQ coefs+40(FP), R9
	MOVQ count+48(FP), R10
	SHLQ $3, DX

next:
	CMPQ CX, $40
	JEQ  five
	JGT  six
	CMPQ CX, $24
	JEQ  three
	JGT  four
	CMPQ CX, $8
	JEQ  one
	JGT  two
	JMP  done

six:
	STRIP(EACH6, loop6)
	ADDQ $384, DI
	ADDQ $384, SI
	SUBQ $48, CX
	JMP  next

five:
	STRIP(EACH5, loop5)
	JMP done

four:
	STRIP(EACH4, loop4)
	JMP done

three:
	STRIP(EACH3, loop3)
	JMP done

two:
	STRIP(EACH2, loop2)
	JMP done

one:
	STRIP(EACH1, loop1)

done:
	VZEROUPPER
	RET

#define ROW(offset, pointer) MOVLQSX offset(R8), pointer; IMULQ DX, pointer; ADDQ SI, pointer
#define ZERO(a, b) VXORPD a, a, a; VXORPD b, b, b
#define DOT(pointer, a, b) VFMADD231PD (pointer)(BX*8), Y8, a; VFMADD231PD 32(pointer)(BX*8), Y9, b

// dotsAVX2 takes four rows at a time, then the rest singly. Both add in the
// same order, so a row's result does not depend on its neighbours.
TEXT ·dotsAVX2(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ data+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ rows+24(FP), R8
	MOVQ count+32(FP), R10
	MOVQ x+40(FP), R9
	MOVQ width+48(FP), CX
	SHLQ $3, DX

four:
	CMPQ R10, $4
	JLT  single
	ROW(0, AX)
	ROW(4, R11)
	ROW(8, R12)
	ROW(12, R13)
	ZERO(Y0, Y4)
	ZERO(Y1, Y5)
	ZERO(Y2, Y6)
	ZERO(Y3, Y7)
	XORQ BX, BX

loop4:
	VMOVUPD (R9)(BX*8), Y8
	VMOVUPD 32(R9)(BX*8), Y9
	DOT(AX, Y0, Y4)
	DOT(R11, Y1, Y5)
	DOT(R12, Y2, Y6)
	DOT(R13, Y3, Y7)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     loop4

	VADDPD     Y4, Y0, Y0
	VADDPD     Y5, Y1, Y1
	VADDPD     Y6, Y2, Y2
	VADDPD     Y7, Y3, Y3
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x20, Y2, Y0, Y1
	VPERM2F128 $0x31, Y2, Y0, Y3
	VADDPD     Y3, Y1, Y0
	VMOVUPD    Y0, (DI)
	ADDQ       $32, DI
	ADDQ       $16, R8
	SUBQ       $4, R10
	JMP        four

single:
	TESTQ R10, R10
	JEQ   done
	ROW(0, AX)
	ZERO(Y0, Y4)
	XORQ  BX, BX

loop1:
	VMOVUPD (R9)(BX*8), Y8
	VMOVUPD 32(R9)(BX*8), Y9
	DOT(AX, Y0, Y4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     loop1

	VADDPD       Y4, Y0, Y0
	VHADDPD      Y0, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDSD       X1, X0, X0
	VMOVSD       X0, (DI)
	ADDQ         $8, DI
	ADDQ         $4, R8
	DECQ         R10
	JMP          single

done:
	VZEROUPPER
	RET

TEXT ·outerAVX2(SB), NOSPLIT, $0-48
	MOVQ data+0(FP), DI
	MOVQ stride+8(FP), DX
	MOVQ u+16(FP), R8
	MOVQ count+24(FP), R10
	MOVQ v+32(FP), SI
	MOVQ width+40(FP), CX
	SHLQ $3, DX

row:
	MOVQ         (R8), AX
	SHLQ         $1, AX   // drops the sign, to skip both zeros
	JEQ          skip
	VBROADCASTSD (R8), Y2
	XORQ         BX, BX

loop:
	VMOVUPD     (DI)(BX*8), Y0
	VMOVUPD     32(DI)(BX*8), Y1
	VFMADD231PD (SI)(BX*8), Y2, Y0
	VFMADD231PD 32(SI)(BX*8), Y2, Y1
	VMOVUPD     Y0, (DI)(BX*8)
	VMOVUPD     Y1, 32(DI)(BX*8)
	ADDQ        $8, BX
	CMPQ        BX, CX
	JLT         loop

skip:
	ADDQ DX, DI
	ADDQ $8, R8
	DECQ R10
	JNE  row
	VZEROUPPER
	RET

#define FOLD(OP, wide, narrow) \
	VEXTRACTF128 $1, wide, X4; \
	OP X4, narrow, narrow; \
	VPERMILPD $1, narrow, X4; \
	OP X4, narrow, narrow

TEXT ·extremesAVX2(SB), NOSPLIT, $0-32
	MOVQ    values+0(FP), SI
	MOVQ    count+8(FP), CX
	VMOVUPD (SI), Y0
	VMOVAPD Y0, Y1
	VMOVAPD Y0, Y2
	VMOVAPD Y0, Y3

loop:
	VMINPD (SI), Y0, Y0
	VMINPD 32(SI), Y1, Y1
	VMAXPD (SI), Y2, Y2
	VMAXPD 32(SI), Y3, Y3
	ADDQ   $64, SI
	SUBQ   $8, CX
	JGT    loop

	VMINPD Y1, Y0, Y0
	VMAXPD Y3, Y2, Y2
	FOLD(VMINPD, Y0, X0)
	FOLD(VMAXPD, Y2, X2)
	VMOVSD X0, least+16(FP)
	VMOVSD X2, greatest+24(FP)
	VZEROUPPER
	RET

TEXT ·quantizeAVX2(SB), NOSPLIT, $0-40
	MOVQ         keys+0(FP), DI
	MOVQ         values+8(FP), SI
	MOVQ         count+16(FP), CX
	VBROADCASTSD top+24(FP), Y2
	VBROADCASTSD scale+32(FP), Y3

loop:
	VSUBPD      (SI), Y2, Y0
	VMULPD      Y3, Y0, Y0
	VCVTTPD2DQY Y0, X0
	VMOVDQU     X0, (DI)
	ADDQ        $32, SI
	ADDQ        $16, DI
	SUBQ        $4, CX
	JGT         loop
	VZEROUPPER
	RET

// BREAKS sets four bits of mask. The comparisons are "greater" and "at most".
#define BREAKS(offset, mask) \
	VMOVUPD offset(R8)(BX*8), Y0; \
	VMULPD offset(SI)(BX*8), Y0, Y1; \
	VMULPD offset(R9)(BX*8), Y0, Y2; \
	VMULPD Y13, Y1, Y1; \
	VMULPD Y12, Y1, Y3; \
	VCMPPD $0x1e, Y14, Y1, Y1; \
	VCMPPD $0x12, Y3, Y2, Y2; \
	VANDPD Y1, Y2, Y1; \
	VMOVMSKPD Y1, mask

TEXT ·breakpointsAVX2(SB), NOSPLIT, $0-72
	MOVQ         found+0(FP), DI
	MOVQ         entries+8(FP), SI
	MOVQ         directions+16(FP), R8
	MOVQ         costs+24(FP), R9
	MOVQ         count+32(FP), CX
	VBROADCASTSD sign+40(FP), Y13
	VBROADCASTSD smallest+48(FP), Y14
	VBROADCASTSD step+56(FP), Y12
	XORQ         BX, BX
	XORQ         R10, R10

loop:
	BREAKS(0, AX)
	BREAKS(32, DX)
	SHLL $4, DX
	ORL  DX, AX
	JEQ  next

list:
	BSFL AX, DX
	ADDL BX, DX
	MOVL DX, (DI)(R10*4)
	INCQ R10
	LEAL -1(AX), DX
	ANDL DX, AX
	JNE  list

next:
	ADDQ $8, BX
	CMPQ BX, CX
	JLT  loop
	MOVQ R10, ret+64(FP)
	VZEROUPPER
	RET
