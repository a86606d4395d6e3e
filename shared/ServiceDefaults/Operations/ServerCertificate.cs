using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Calibration.ServiceDefaults.Operations;

/// <summary>A host's TLS certificate, from PEM files. When the files are renewed, the next connection gets the new one.</summary>
public sealed class ServerCertificate
{
    private readonly string certificateFile;
    private readonly string keyFile;
    private volatile Loaded loaded;

    private ServerCertificate(string certificateFile, string keyFile)
    {
        (this.certificateFile, this.keyFile) = (certificateFile, keyFile);
        loaded = Load();
    }

    /// <summary>The certificate that the settings name, or null if they name none.</summary>
    /// <exception cref="IOException">A file is missing.</exception>
    /// <exception cref="CryptographicException">The files hold no certificate and its key.</exception>
    public static ServerCertificate? Of(ServiceSettings settings) =>
        settings.Option("TLS_CERTIFICATE") is { } certificate
            ? new(certificate, settings.Option("TLS_KEY") ?? certificate)
            : null;

    /// <summary>Whether a server showed this very certificate, which is how a host knows itself under any name.</summary>
    public bool Is(X509Certificate? shown) =>
        shown is not null && loaded.Context.TargetCertificate.RawDataMemory.Span.SequenceEqual(shown.GetRawCertData());

    internal void Secure(ListenOptions port) =>
        port.UseHttps(
            new TlsHandshakeCallbackOptions
            {
                OnConnection = _ =>
                    ValueTask.FromResult(new SslServerAuthenticationOptions { ServerCertificateContext = Current() }),
            }
        );

    private SslStreamCertificateContext Current()
    {
        try
        {
            if (Written() != loaded.Written)
            {
                loaded = Load();
            }
        }
        catch (Exception error) when (error is IOException or CryptographicException or ArgumentException)
        {
            // One of the two files is new and the other not yet. The old pair serves until they match.
        }

        return loaded.Context;
    }

    private Loaded Load()
    {
        var written = Written();
        var chain = new X509Certificate2Collection();
        chain.ImportFromPemFile(certificateFile);
        return new(
            SslStreamCertificateContext.Create(
                X509Certificate2.CreateFromPemFile(certificateFile, keyFile),
                chain,
                offline: true
            ),
            written
        );
    }

    // Certbot and Kubernetes renew by moving a link.
    private DateTime Written() =>
        new[] { certificateFile, keyFile }.Max(file =>
            (File.ResolveLinkTarget(file, returnFinalTarget: true) ?? new FileInfo(file)).LastWriteTimeUtc
        );

    private sealed record Loaded(SslStreamCertificateContext Context, DateTime Written);
}
