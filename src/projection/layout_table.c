#include "projection/layout_body.h"

const qx_layout_table QX_PER_ISA(qx_layouts) = {{
    [QX_LAYOUT_QUINCUNX] = &QX_PER_ISA(qx_quincunx_layout),
    [QX_LAYOUT_EQUIRECT] = &QX_PER_ISA(qx_equirect_layout),
    [QX_LAYOUT_RECTILINEAR] = &QX_PER_ISA(qx_rectilinear_layout),
    [QX_LAYOUT_STEREOGRAPHIC] = &QX_PER_ISA(qx_stereographic_layout),
    [QX_LAYOUT_CUBE_3X2] = &QX_PER_ISA(qx_cube_3x2_layout),
    [QX_LAYOUT_CUBE_6X1] = &QX_PER_ISA(qx_cube_6x1_layout),
    [QX_LAYOUT_CUBE_1X6] = &QX_PER_ISA(qx_cube_1x6_layout),
    [QX_LAYOUT_CUBE_CROSS] = &QX_PER_ISA(qx_cube_cross_layout),
    [QX_LAYOUT_CUBE_FACES] = &QX_PER_ISA(qx_cube_faces_layout),
    [QX_LAYOUT_EAC] = &QX_PER_ISA(qx_eac_layout),
    [QX_LAYOUT_COLLIGNON] = &QX_PER_ISA(qx_collignon_layout),
    [QX_LAYOUT_GRINGORTEN] = &QX_PER_ISA(qx_gringorten_layout),
    [QX_LAYOUT_HEALPIX] = &QX_PER_ISA(qx_healpix_layout),
}};
