using System.Security.Cryptography;
using GatewayFirmware.Emulation;

namespace Gait.Cli.Tests.Updating;

internal sealed class HmacLoader(EmulatedFlash flash, EmulatedMachine machine) : EmulatedLoader(flash, machine)
{
    public override byte[] Hmac(byte[] key, byte[] data) => HMACSHA256.HashData(key, data);
}
