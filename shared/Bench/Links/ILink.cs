namespace Calibration.Bench.Links;

/// <summary>A way for bytes to and from one instrument. Every failure is an <see cref="IOException"/>.</summary>
public interface ILink : IDisposable
{
    /// <summary>Where the instrument is, for messages.</summary>
    string Address { get; }

    /// <summary>Opens the link, unless it is open.</summary>
    void Open();

    /// <summary>Closes the link. It can be opened again.</summary>
    void Close();

    /// <summary>Sends bytes.</summary>
    void Write(byte[] bytes);

    /// <summary>Takes what has arrived, waiting up to <paramref name="wait"/> for the first byte; 0 if nothing came.</summary>
    int Read(byte[] buffer, TimeSpan wait);
}
