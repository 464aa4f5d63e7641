using System.Text;

namespace Gait.Model.Text;

/// <summary>Reads the bytes that UTF-8 does not allow as Windows-1252, in which spreadsheets save CSV in Western countries.</summary>
/// <param name="used">Called for each such byte or run of bytes.</param>
internal sealed class WesternFallback(Action used) : DecoderFallback
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(used);

    private sealed class Characters(Action used) : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            used();
            (_text, _next) = (Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            bool moved = _next > 0;
            _next -= moved ? 1 : 0;
            return moved;
        }
    }
}
