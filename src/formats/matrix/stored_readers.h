/* The readers behind stored_read, which puts the path before their messages. */
#pragma once

#include "formats/archive.h"
#include "formats/matrix/request.h"
#include "formats/xml.h"

bool market_detect(const Bytes *bytes);
bool market_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error);

bool octave_detect(const Bytes *bytes);
bool octave_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error);

bool npy_detect(const Bytes *bytes);
bool npy_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error);

bool mat_detect(const Bytes *bytes);
bool mat_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error);

bool graphml_read(xmlNode *root, const Request *request, Stored *stored, Error *error);

bool npz_read(const Archive *archive, const Request *request, Stored *stored, Error *error);
bool xlsx_read(const Archive *archive, const Request *request, Stored *stored, Error *error);
