#include "convert/video.h"

#include "convert/target.h"
#include "convert/y4m.h"

#include "image/codec.h"
#include "image/named_notices.h"
#include "image/placement.h"
#include "platform/output_file.h"
#include "platform/pages.h"
#include "platform/paths.h"
#include "platform/threads.h"

/* One end of the video. It has two frames: one is read or written while the other is resampled. */
typedef struct video_end {
    const char *name;
    FILE *stream;
    y4m_header header;
    uint8_t *frames[2];

    int turn; /* the frame that is being read or written */
    bool succeeded, ended;
    app_error error;
} video_end;

/* Planes that share a mapping, and so a geometry and a background. */
typedef struct plane_group {
    int first, count;
    qx_mapping *mapping;
} plane_group;

typedef struct video {
    const convert_request *request;
    video_end in, out;
    plane_group groups[QX_MAX_PLANES];
    int group_count;
} video;

static bool check_video_request(const convert_request *request, app_error *error) {
    const char *flag = request->backend != BACKEND_CPU  ? "--backend gpu"
                       : request->linear_light          ? "--linear-light"
                       : request->depth != DEPTH_AUTO   ? "--depth"
                       : request->border > 0            ? "--border"
                       : request->orient == ORIENT_AUTO ? "--orient auto"
                       : request->has_layout && request->layout == QX_LAYOUT_CUBE_FACES
                           ? "--to cube-faces"
                           : NULL;
    return !flag ||
           fail(error, ERROR_USAGE, "%s is for still pictures; leave it out for video", flag);
}

static qx_geometry chroma_of(qx_geometry luma, const y4m_sampling *sampling) {
    luma.width /= sampling->step_x;
    luma.height /= sampling->step_y;
    luma.wide_pixels = sampling->step_x > sampling->step_y;
    luma.shift_x = sampling->shift_x;
    luma.shift_y = sampling->shift_y;
    return luma;
}

static bool holds_whole_chroma(const qx_geometry *geometry, const y4m_sampling *sampling) {
    const qx_rect face = qx_face_rect(geometry, 0);
    return face.width % sampling->step_x == 0 && face.height % sampling->step_y == 0;
}

/* The same rules as for a still picture, from the flags, the layout tag and the shape. */
static bool place_video(const video *work, qx_geometry *source, app_error *error) {
    const y4m_header *header = &work->in.header;
    open_options options = work->request->open;
    const header_options limits = {.max_pixels = pixel_limit(&options)};
    image_header size = {0};
    if (header->has_layout)
        tag_set_by_name(&size.tags, FAMILY_OURS, "Layout", qx_layout_info(header->layout)->name);
    named_notices notices = {work->in.name, options.notices};
    options.notices = named_sink(&notices);
    panorama pano = {.geometry = {.width = header->width, .height = header->height}};
    if (!header_set_size(&size, header->width, header->height, &limits, error) ||
        !place_panorama(&pano, &size.tags, &options, error))
        return fail_in(error, work->in.name);
    *source = pano.geometry;
    return true;
}

static bool plan_video(video *work, qx_job *job, app_error *error) {
    const y4m_header *in = &work->in.header;
    qx_geometry source;
    if (!place_video(work, &source, error))
        return false;
    if (!holds_whole_chroma(&source, in->sampling))
        return fail(error, ERROR_SHAPE,
                    "%s: its faces have an odd size; give ffmpeg -pix_fmt yuv444p", work->in.name);
    if (!plan_job(work->request, &source, QX_NO_ROTATION, job, error))
        return false;

    /* A height that was not asked for may round up to suit the chroma. */
    const qx_layout_class *layout = qx_layout_info(job->to.layout);
    if (!work->request->height && layout->fits(job->to.width, job->to.height + 1))
        job->to.height += job->to.height % in->sampling->step_y;
    if (!holds_whole_chroma(&job->to, in->sampling))
        return fail(error, ERROR_USAGE,
                    "%d x %d does not suit a video with subsampled chroma; choose a --size whose "
                    "faces are even",
                    job->to.width, job->to.height);
    work->out.header = *in;
    work->out.header.width = job->to.width;
    work->out.header.height = job->to.height;
    work->out.header.has_layout = layout->from_dir != NULL;
    work->out.header.layout = job->to.layout;
    return true;
}

/* Y4M does not name its matrix, so a background other than grey is right only for BT.601. */
static void find_background(const video *work, float codes[3]) {
    const y4m_header *header = &work->in.header;
    background_as_ycbcr(work->request, codes);
    const float step = (float)(1 << (header->sampling->bits - 8));
    for (int i = 0; i < 3; i++) {
        const float full = 255 * codes[i];
        const float limited = i == 0 ? 16 + 219 * codes[i] : 128 + (full - 128) * 224 / 255;
        codes[i] = (header->range == Y4M_RANGE_FULL ? full : limited) * step;
    }
}

static bool create_mappings(video *work, const qx_job *luma, app_error *error) {
    const y4m_sampling *sampling = work->in.header.sampling;
    const qx_sample_type type = sampling->bits > 8 ? QX_SAMPLE_U16 : QX_SAMPLE_U8;
    const float white = sampling->bits > 8 ? 65535 : 255;
    float background[3];
    find_background(work, background);
    for (int plane = 0; plane < sampling->plane_count; plane++) {
        if (plane == 2 && background[2] == background[1]) {
            work->groups[1].count++;
            continue;
        }
        qx_job job = *luma;
        job.from = plane ? chroma_of(luma->from, sampling) : luma->from;
        job.to = plane ? chroma_of(luma->to, sampling) : luma->to;
        job.background[0] = background[plane] / white;
        job.ceiling = (float)((1 << sampling->bits) - 1) / white;
        plane_group *group = &work->groups[work->group_count++];
        *group = (plane_group){plane, 1, qx_mapping_create(&job, type, true)};
        if (!group->mapping)
            return check_resampled(QX_ERROR_MEMORY, error);
    }
    return true;
}

static bool allocate_frames(video_end *end, app_error *error) {
    for (int i = 0; i < 2; i++)
        if (!(end->frames[i] = qx_pages_allocate(y4m_frame_size(&end->header))))
            return fail(error, ERROR_MEMORY, "%s: out of memory for frames of %d x %d", end->name,
                        end->header.width, end->header.height);
    return true;
}

static void free_frames(video_end *end) {
    for (int i = 0; i < 2 && end->frames[i]; i++)
        qx_pages_free(end->frames[i], y4m_frame_size(&end->header));
}

static void read_frame(void *context) {
    video_end *in = context;
    in->succeeded =
        y4m_read_frame(in->stream, &in->header, in->frames[in->turn], &in->ended, &in->error);
}

static void write_frame(void *context) {
    video_end *out = context;
    out->succeeded =
        y4m_write_frame(out->stream, &out->header, out->frames[out->turn], &out->error);
}

static bool check_end(const video_end *end, long frame, app_error *error) {
    return end->succeeded || fail(error, end->error.kind, "%s: at frame %ld: %s", end->name,
                                  frame + 1, end->error.message);
}

static qx_status resample_frame(const video *work, int turn) {
    qx_status status = QX_OK;
    for (int i = 0; i < work->group_count && status == QX_OK; i++) {
        const plane_group *group = &work->groups[i];
        qx_image from[QX_MAX_PLANES], to[QX_MAX_PLANES];
        for (int k = 0; k < group->count; k++) {
            from[k] = y4m_plane(&work->in.header, work->in.frames[turn], group->first + k);
            to[k] = y4m_plane(&work->out.header, work->out.frames[turn], group->first + k);
        }
        status = qx_mapping_run(group->mapping, from, to, group->count);
    }
    return status;
}

/* Resamples a frame, while the next is read and the one before is written. */
static bool step(video *work, long frame, app_error *error) {
    const int turn = (int)(frame % 2);
    work->in.turn = work->out.turn = 1 - turn;
    qx_thread reader, writer;
    const bool writing = frame > 0 && qx_thread_start(&writer, write_frame, &work->out);
    const bool reading = qx_thread_start(&reader, read_frame, &work->in);
    const qx_status status = resample_frame(work, turn);
    if (writing)
        qx_thread_join(&writer);
    else if (frame > 0)
        write_frame(&work->out);
    if (reading)
        qx_thread_join(&reader);
    else
        read_frame(&work->in);
    return (frame == 0 || check_end(&work->out, frame - 1, error)) &&
           check_resampled(status, error) && check_end(&work->in, frame + 1, error);
}

static bool convert_frames(video *work, app_error *error) {
    const convert_request *request = work->request;
    read_frame(&work->in);
    if (!check_end(&work->in, 0, error))
        return false;
    if (work->in.ended)
        return fail(error, ERROR_DAMAGED, "%s: the video has no frames", work->in.name);
    if (!y4m_write_header(work->out.stream, &work->out.header, error))
        return fail_in(error, work->out.name);

    const double frames =
        (double)stream_size(work->in.stream) / (double)y4m_frame_size(&work->in.header);
    long frame = 0;
    for (; !work->in.ended; frame++) {
        if (!step(work, frame, error))
            return false;
        if (request->progress)
            request->progress(request->progress_context,
                              frames > 0 ? (double)(frame + 1) / frames : -1, frame + 1);
    }
    work->out.turn = (int)((frame - 1) % 2);
    write_frame(&work->out);
    return check_end(&work->out, frame - 1, error);
}

static bool write_video(video *work, const char *output, app_error *error) {
    output_file file;
    if (!output_open(&file, output, error))
        return false;
    work->out.stream = file.stream;
    widen_pipe(work->in.stream);
    widen_pipe(work->out.stream);
    const bool done = convert_frames(work, error) && output_commit(&file, error);
    output_discard(&file);
    return done;
}

bool convert_video(const convert_request *request, FILE *stream, const char *input,
                   const char *output, app_error *error) {
    video work = {.request = request,
                  .in = {.name = input_name(input), .stream = stream},
                  .out = {.name = output_name(output)}};
    qx_job job;
    const bool done =
        check_video_request(request, error) && check_distinct(input, output, error) &&
        (y4m_read_header(stream, &work.in.header, error) || fail_in(error, work.in.name)) &&
        plan_video(&work, &job, error) && allocate_frames(&work.in, error) &&
        allocate_frames(&work.out, error) && create_mappings(&work, &job, error) &&
        write_video(&work, output, error);
    for (int i = 0; i < work.group_count; i++)
        qx_mapping_free(work.groups[i].mapping);
    free_frames(&work.in);
    free_frames(&work.out);
    return done;
}
