#include "projection/layouts/layout_body.h"

/* clang-format off */
#define LAYOUTS(row) \
    row(QX_LAYOUT_QUINCUNX, qx_quincunx_layout) \
    row(QX_LAYOUT_EQUIRECT, qx_equirect_layout) \
    row(QX_LAYOUT_RECTILINEAR, qx_rectilinear_layout) \
    row(QX_LAYOUT_STEREOGRAPHIC, qx_stereographic_layout) \
    row(QX_LAYOUT_CUBE_3X2, qx_cube_3x2_layout) \
    row(QX_LAYOUT_CUBE_6X1, qx_cube_6x1_layout) \
    row(QX_LAYOUT_CUBE_1X6, qx_cube_1x6_layout) \
    row(QX_LAYOUT_CUBE_CROSS, qx_cube_cross_layout) \
    row(QX_LAYOUT_CUBE_FACES, qx_cube_faces_layout) \
    row(QX_LAYOUT_EAC, qx_eac_layout) \
    row(QX_LAYOUT_COLLIGNON, qx_collignon_layout) \
    row(QX_LAYOUT_GRINGORTEN, qx_gringorten_layout) \
    row(QX_LAYOUT_HEALPIX, qx_healpix_layout) \
    row(QX_LAYOUT_OCTAHEDRAL, qx_octahedral_layout) \
    row(QX_LAYOUT_CYLINDRICAL, qx_cylindrical_layout) \
    row(QX_LAYOUT_FISHEYE, qx_fisheye_layout) \
    row(QX_LAYOUT_DUAL_FISHEYE, qx_dual_fisheye_layout) \
    row(QX_LAYOUT_MIRROR_BALL, qx_mirror_ball_layout) \
    row(QX_LAYOUT_ANGULAR, qx_angular_layout)
/* clang-format on */

#define DECLARE(value, name) extern const qx_layout_class QX_PER_ISA(name);
#define ENTER(value, name) [value] = &QX_PER_ISA(name),

LAYOUTS(DECLARE)
const qx_layout_table QX_PER_ISA(qx_layouts) = {{LAYOUTS(ENTER)}};
