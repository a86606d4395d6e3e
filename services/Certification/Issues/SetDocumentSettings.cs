using Calibration.Certification.Numbers;
using Calibration.Certification.Settings;
using Calibration.Documents;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Certification.Issues;

internal sealed class SetDocumentSettingsValidator : AbstractValidator<SetDocumentSettingsRequest>
{
    private const int PictureKilobytes = 512;

    public SetDocumentSettingsValidator()
    {
        RuleFor(request => request.Settings).Required();
        When(
            request => request.Settings is not null,
            () =>
            {
                RuleFor(request => request.Settings.Issuer).AtMost(100);
                RuleFor(request => request.Settings.IssuerEn).AtMost(200);
                RuleFor(request => request.Settings.Authorisation).AtMost(100);
                RuleFor(request => request.Settings.Address).AtMost(200);
                RuleFor(request => request.Settings.Phone).AtMost(100);
                RuleFor(request => request.Settings.Logo)
                    .Must(IsSmall)
                    .Because(Texts.Get("fault.picture", PictureKilobytes));
                RuleFor(request => request.Settings.Seal)
                    .Must(IsSmall)
                    .Because(Texts.Get("fault.picture", PictureKilobytes));
                RuleFor(request => request.Settings.NumberPattern)
                    .Must(text => NumberPattern.Parse(text) is not null)
                    .Because(Texts.Get("fault.pattern", NumberPattern.LongestPattern));
            }
        );
    }

    private static bool IsSmall(ByteString picture) => picture.Length <= PictureKilobytes << 10;
}

internal sealed partial class DocumentApi
{
    public override async Task<DocumentSettings> GetDocumentSettings(
        GetDocumentSettingsRequest request,
        ServerCallContext context
    ) => await (await LabSettings.ReadAsync(journal, context.LabId())).WithPicturesAsync(journal, context.LabId());

    public override Task<DocumentSettings> SetDocumentSettings(
        SetDocumentSettingsRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, async work =>
        {
            var wanted = request.Settings.Clone();
            Printing.Check(() => RequirePrintable(wanted), StatusCode.InvalidArgument);
            var settings = await LabSettings.LockAsync(work);

            var texts = wanted.Clone();
            (texts.Logo, texts.Seal, texts.SealSha256) = (ByteString.Empty, ByteString.Empty, "");
            var changed = new SettingsChanged(texts, Keep(wanted.Logo), Keep(wanted.Seal));
            if (changed != (settings.State ?? LabSettings.Default).Latest)
            {
                settings.Append(changed);
            }

            wanted.SealSha256 = settings.State?.SealKey ?? "";
            return wanted;

            string? Keep(ByteString picture) => picture.IsEmpty ? null : work.Keep(picture.ToByteArray());
        });

    private static void RequirePrintable(DocumentSettings settings)
    {
        foreach (var field in DocumentSettings.Descriptor.Fields.InFieldNumberOrder())
        {
            switch (field.Accessor.GetValue(settings))
            {
                case string text:
                    DocumentWriter.CheckText(text, "settings." + field.JsonName);
                    break;
                case ByteString { IsEmpty: false } picture:
                    DocumentWriter.CheckImage(picture.ToByteArray(), "settings." + field.JsonName);
                    break;
            }
        }
    }
}
