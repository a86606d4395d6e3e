using System.Collections.Immutable;
using Calibration.Documents;
using Google.Protobuf;

namespace Calibration.Certification.Settings;

/// <param name="Settings">Without the pictures, which are kept as files.</param>
[Event("document_settings_changed")]
public sealed record SettingsChanged(
    DocumentSettings Settings,
    string? LogoSha256,
    string? SealPictureSha256,
    string? AccreditationMarkSha256 = null
);

/// <param name="Sha256">That of the picture, which is kept as a file; null if it was removed.</param>
[Event("handwriting_set")]
public sealed record HandwritingSet(string PersonId, string? Sha256);

/// <summary>Documents are sealed with this key from here on.</summary>
/// <param name="Sha256">That of its certificate. The private key is in no event.</param>
[Event("seal_key_made")]
public sealed record SealKeyMade(string Sha256);

/// <summary>How a lab's documents look, and which key seals them.</summary>
internal sealed record LabSettings(SettingsChanged Latest, string? SealKey) : IState<LabSettings>
{
    /// <summary>The stream in each lab. It is also the name of the lock that every issue and every change to it takes.</summary>
    public const string StreamId = "document_settings";

    public static readonly LabSettings Default = new(new(new(), null, null), null);

    /// <summary>The SHA-256 of each signatory's handwriting, by the person's id.</summary>
    public ImmutableSortedDictionary<string, string?> Handwritings { get; private init; } =
        ImmutableSortedDictionary.Create<string, string?>(StringComparer.Ordinal);

    public DocumentSettings Values => Latest.Settings;

    public static LabSettings? After(LabSettings? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            SettingsChanged changed => (state ?? Default) with { Latest = changed },
            SealKeyMade made => (state ?? Default) with { SealKey = made.Sha256 },
            HandwritingSet set => (state ?? Default).With(set),
            _ => state,
        };

    public static async Task<LabSettings> ReadAsync(Journal journal, string lab) =>
        (await journal.ReadAsync<LabSettings>(lab, StreamId)).State ?? Default;

    /// <summary>The stream, once no issue and no other change is under way.</summary>
    public static async Task<Loaded<LabSettings>> LockAsync(UnitOfWork work)
    {
        await work.LockAsync(StreamId);
        return await work.LoadAsync<LabSettings>(StreamId);
    }

    public static Issuer IssuerOf(DocumentSettings settings, Lab lab) =>
        new()
        {
            InstituteName = settings.Issuer.Length > 0 ? settings.Issuer : lab.Institute,
            InstituteNameEnglish =
                settings.IssuerEn.Length > 0 || settings.Issuer.Length > 0 ? settings.IssuerEn : lab.InstituteEn,
            LabName = lab.Name,
            LabNameEnglish = lab.NameEn,
            AuthorisationNumber = settings.Authorisation,
            Address = settings.Address,
            Phone = settings.Phone,
            Logo = settings.Logo.ToByteArray(),
            Seal = settings.Seal.ToByteArray(),
            AccreditationMark = settings.AccreditationMark.ToByteArray(),
        };

    public async Task<DocumentSettings> WithPicturesAsync(Journal journal, string lab)
    {
        var settings = Values.Clone();
        settings.SealSha256 = SealKey ?? "";
        settings.Logo = await PictureAsync(journal, lab, Latest.LogoSha256);
        settings.Seal = await PictureAsync(journal, lab, Latest.SealPictureSha256);
        if (Latest.AccreditationMarkSha256 is { } mark)
        {
            settings.AccreditationMark = await PictureAsync(journal, lab, mark);
        }

        return settings;
    }

    public static async Task<ByteString> PictureAsync(Journal journal, string lab, string? sha256) =>
        sha256 is null ? ByteString.Empty : ByteString.CopyFrom(await journal.FileAsync(lab, sha256));

    private LabSettings With(HandwritingSet set) =>
        this with
        {
            Handwritings = Handwritings.SetItem(set.PersonId, set.Sha256),
        };
}
