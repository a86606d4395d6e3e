using Calibration.Certification.Issues;
using Calibration.Documents;
using Calibration.Ledger;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Certification.Settings;

/// <summary>Logos, seals, marks and handwriting. An empty picture stands for none.</summary>
internal static class UploadedPictures
{
    /// <summary>The picture in the one form that every PDF reader shows alike.</summary>
    public static ByteString Convert(ByteString upload, string field) =>
        upload.IsEmpty
            ? upload
            : ByteString.CopyFrom(
                Printing.OrRefuse(
                    () => DocumentWriter.ConvertPicture(upload.ToByteArray(), field),
                    StatusCode.InvalidArgument
                )
            );

    public static string? HashOf(ByteString picture) => picture.IsEmpty ? null : Sha256.Hex(picture.Span);

    public static void Keep(UnitOfWork work, params IEnumerable<ByteString> pictures)
    {
        foreach (var picture in pictures.Where(picture => !picture.IsEmpty))
        {
            work.Keep(picture.ToByteArray());
        }
    }
}
